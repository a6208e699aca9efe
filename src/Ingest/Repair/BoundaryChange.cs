using EpiNet.Ingest.Findings;

namespace EpiNet.Ingest.Repair;

/// <summary>For part of the time, the feed counts another region's people under this one's name.</summary>
/// <param name="Region">The one whose name is used.</param>
/// <param name="Other">The other's id.</param>
/// <param name="Day">The first day on the new boundaries.</param>
/// <param name="IsMerge">True if the two are together from that day, false if they were until then.</param>
/// <param name="Share">The region's own part of their cases.</param>
internal sealed record BoundaryChange(int Region, string Other, int Day, bool IsMerge, double Share)
{
    /// <summary>For this long a split bears on the advice.</summary>
    private const int RecentDays = 28;

    /// <param name="series">Any of the region's measures, as counts a day.</param>
    /// <param name="wereTotals">Then the report that holds the change holds the other's whole past.</param>
    public void Apply(CountSeries series, bool wereTotals)
    {
        var values = series.Values;
        var (start, end) = series.ReportAt(Day);
        if (wereTotals)
        {
            series.PutAside(start, end);
        }

        foreach (ref var value in IsMerge ? values.AsSpan(start) : values.AsSpan(0, start))
        {
            value *= Share;
        }

        series.Earlier *= IsMerge ? 1 : Share;
        var text = IsMerge ? $"takes over the counts of {Other}" : $"held the counts of {Other} until this day";
        series.Note(
            Day,
            text,
            $"only its own share, {100 * Share:0}%, kept {(IsMerge ? "from here on" : "of the days before")}"
        );
        if (series.Measure == Measure.Confirmed && (IsMerge || Day >= values.Length - RecentDays))
        {
            series.Alerts.Add(
                IsMerge
                    ? new Alert(
                        $"The feed seems to have merged {Other} into ",
                        $", whose own share is estimated. If so, list {Other} among that region's aliases, "
                            + "and add up their populations.",
                        Degrades: true
                    )
                    : new Alert(
                        $"The feed seems to have split {Other} from ",
                        ", whose own share of the earlier cases is estimated."
                    )
            );
        }
    }
}

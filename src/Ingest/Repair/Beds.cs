using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// One region's occupancy and capacity. They are levels: a fall is no correction, a gap hides no backlog, and nothing
/// is spread over other days.
/// </summary>
internal sealed class Beds
{
    /// <summary>
    /// A level that moves by this ratio from one report to the next, and by more than chance, is in doubt.
    /// </summary>
    private const double Leap = 2.5;

    /// <summary>In standard deviations of a count.</summary>
    private const double BeyondChance = 4;

    /// <summary>Beds that have risen in this many reports, and never fallen, are likely a running total.</summary>
    private const int LongestRise = 70;

    private static readonly Alert Unconfirmed = new(
        "The newest count of beds is far from the one before it for ",
        ". It is set aside until another report confirms it."
    );

    private static readonly Alert NeverFalls = new(
        "Occupancy has never fallen in ",
        ". Check that the column counts the beds in use on the day, and not all patients so far."
    );

    private readonly List<Finding> findings = [];

    public Beds(FeedData feeds, int index, Region region, DateOnly first, DateOnly last, IEnumerable<Exclusion> all)
    {
        var exclusions = all.Where(exclusion => (exclusion.Region ?? index) == index).ToList();
        if (feeds[Measure.Occupancy] is { } occupied)
        {
            var series = Read(occupied, Measure.Occupancy, first);
            DoubtRunningTotal(series.Values);
            Occupancy = series.Values;
        }

        if (feeds[Measure.Capacity] is { } available)
        {
            // A value from before the first case still holds.
            var opening = available.Span(first)?.First ?? first;
            var series = Read(available, Measure.Capacity, opening);
            Capacity = Held(series.Values)[(first.DayNumber - opening.DayNumber)..];
        }

        CountSeries Read(Reports reports, Measure measure, DateOnly from)
        {
            var days = last.DayNumber - from.DayNumber + 1;
            var series = new CountSeries(Series.Unknown(days), from, region.Id, measure, findings);
            var names = reports.Of(index).Select(name => name.CopyTo(Series.Unknown(days), from));
            NameSum.Fill(series, [.. measure == Measure.Capacity ? names.Select(Held) : names], areTotals: false);
            exclusions.ForEach(exclusion => exclusion.Apply(series));
            DropImpossible(series, region.Population);
            DropBlips(series);
            return series;
        }
    }

    /// <summary>Null unless a feed maps it.</summary>
    public double[]? Occupancy { get; }

    /// <summary>Null unless a feed maps it.</summary>
    public double[]? Capacity { get; }

    public IReadOnlyList<Finding> Findings => findings;

    public List<Alert> Alerts { get; } = [];

    private static double[] Held(double[] values)
    {
        for (var day = 1; day < values.Length; day++)
        {
            values[day] = double.IsNaN(values[day]) ? values[day - 1] : values[day];
        }

        return values;
    }

    private static void DropImpossible(CountSeries series, double population) =>
        series.ForEachRun(
            day => series.Values[day] < 0 || series.Values[day] > population,
            (start, length) =>
            {
                var text = $"{series.Values[start]:0.##} is no number of beds, for {length} day(s)";
                series.Note(start, text, "treated as unknown");
                series.PutAside(start, start + length);
            }
        );

    private static bool AreFarApart(double one, double other)
    {
        var low = Math.Min(one, other);
        var high = Math.Max(one, other);
        return high > Leap * low && high - low > BeyondChance * Math.Sqrt(high + low);
    }

    /// <summary>
    /// A report far from the one before it is wrong if the next one goes back. The newest has no next one, so it waits
    /// for it, unless enough days lie between the two for such a change.
    /// </summary>
    private void DropBlips(CountSeries series)
    {
        var values = series.Values;
        for (
            int before = series.FirstKnown, day;
            before >= 0 && (day = series.KnownAfter(before)) < values.Length;
            before = series.KnownBefore(day + 1)
        )
        {
            if (!AreFarApart(values[before], values[day]))
            {
                continue;
            }

            var next = series.KnownAfter(day);
            var isNewest = next == values.Length;
            var isBlip = isNewest
                ? day - before < Rhythm.ShortestWeek && day >= values.Length - Rhythm.ShortestWeek
                : AreFarApart(values[day], values[next]) && !AreFarApart(values[before], values[next]);
            if (!isBlip)
            {
                continue;
            }

            series.Note(
                day,
                $"{values[day]:0.##} beds is far from the {values[before]:0.##} before it",
                isNewest ? "treated as unknown until a later report confirms it" : "dropped as a typo"
            );
            series.PutAside(day, day + 1);
            if (isNewest)
            {
                Alerts.Add(Unconfirmed);
            }
        }
    }

    private void DoubtRunningTotal(double[] values)
    {
        var known = Array.FindAll(values, double.IsFinite);
        var changes = known.Zip(known.Skip(1), (before, after) => after - before).ToList();
        if (changes.Count(change => change > 0) >= LongestRise && !changes.Any(change => change < 0))
        {
            Alerts.Add(NeverFalls);
        }
    }
}

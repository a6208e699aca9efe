using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Daily counts that turn into running totals. From then on they rise each day by about what a day used to have,
/// whereas the rises of a surge start small and grow.
/// </summary>
internal static class TurnToTotals
{
    private const int FewestRises = 4;

    /// <summary>Cases a day. Fewer can rise for days by chance.</summary>
    private const double Busy = 15;

    private static readonly Alert Turned = new(
        "The daily counts seem to turn into running totals in ",
        ", and are read as such from then on, whatever 'counts' says. See quality.csv.",
        Degrades: true
    );

    /// <param name="series">New counts, as published.</param>
    public static void Undo(CountSeries series)
    {
        var values = series.Values;
        var end = series.KnownBefore(values.Length) + 1;
        var start = end - 1;
        while (start > 0 && values[start] > values[start - 1])
        {
            start--;
        }

        // The counts may have been rising by chance in the days before the turn.
        for (var day = Math.Max(start, Week.Days); day <= start + Week.Days && day + FewestRises < end; day++)
        {
            var level = series.Over(day - Week.Days, day).Mean;
            double[] rises =
            [
                .. Enumerable.Range(day + 1, end - day - 1).Select(each => values[each] - values[each - 1]),
            ];

            // Totals start from one day's count, or from all the past.
            var isFirstTotal = values[day] <= 1.5 * level || values[day] >= 6 * level;
            if (level >= Busy && isFirstTotal && AreLike(rises[..Math.Min(rises.Length, Week.Days)], level))
            {
                series.Note(
                    day,
                    "the counts only rise from here on, each day by a usual day's count",
                    "read as running totals"
                );
                rises.CopyTo(values, day + 1);
                values[day] = values[day] > 2 * level ? double.NaN : values[day];
                series.Alerts.Add(Turned);
                return;
            }
        }
    }

    private static bool AreLike(double[] rises, double level)
    {
        var half = rises.Length / 2;
        return Array.TrueForAll(rises, rise => rise >= 0.5 * level && rise <= 2 * level)
            && rises[^half..].Sum() <= 1.3 * rises[..half].Sum();
    }
}

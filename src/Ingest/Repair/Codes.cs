using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>Published values that only the rest of their series shows to be no counts.</summary>
internal static class Codes
{
    /// <summary>Reports on each side that a value is compared with.</summary>
    private const int Neighbours = 3;

    /// <summary>A count that is hidden beside reports above this is not hidden for being small.</summary>
    private const double Busy = 50;

    private const int FewestRepeats = 2;

    /// <param name="series">New counts, as published.</param>
    public static void Drop(CountSeries series)
    {
        var values = series.Values;
        var marker = Marker(series);
        var total = 0.0;
        for (var day = 0; day < values.Length; day++)
        {
            var value = values[day];
            var cause =
                value == marker ? "is the only value below zero, and recurs, so it is a code"
                : value < -total - 20 && !IsUndone(series, day) ? "takes back more than was ever reported"
                : IsNines(value) && value > 10 * Around(series, day).DefaultIfEmpty(value).Max()
                    ? "is a code and not a count"
                : IsHiddenAmongBusy(series, day) ? "stands for a hidden count, among reports too large for that"
                : null;
            if (cause is not null)
            {
                series.Note(day, $"{value:0.##} {cause}", "treated as unknown");
                values[day] = double.NaN;
            }

            total += values[day] > 0 ? values[day] : 0;
        }
    }

    private static bool IsNines(double value) =>
        value is 999 or 9_999 or 99_999 or 999_999 or 9_999_999 or 99_999_999 or 999_999_999;

    private static bool IsHiddenAmongBusy(CountSeries series, int day) =>
        series.Variance?[day] > 0
        && Around(series, day).DefaultIfEmpty(0).Min() > Math.Max(Busy, 10 * series.Values[day]);

    private static bool IsUndone(CountSeries series, int day) =>
        series.Over(day + 1, day + 2).Sum >= -series.Values[day];

    /// <summary>Real corrections differ in size, and a region with few cases also has days with one.</summary>
    private static double? Marker(CountSeries series)
    {
        var negatives = Array.FindAll(series.Values, value => value < 0);
        var isMarker =
            negatives.Length >= FewestRepeats
            && Array.TrueForAll(negatives, value => value == negatives[0])
            && !series.Values.Contains(-negatives[0]);
        return isMarker ? negatives[0] : null;
    }

    private static List<double> Around(CountSeries series, int day)
    {
        const int Reach = Neighbours * Week.Days;
        var before = series.Values[Math.Max(0, day - Reach)..day].Where(IsCount).TakeLast(Neighbours);
        var after = series.Values.Skip(day + 1).Take(Reach).Where(IsCount).Take(Neighbours);
        return [.. before, .. after];

        bool IsCount(double value) => value >= 0 && value != series.Values[day];
    }
}

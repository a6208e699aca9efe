namespace EpiNet.Ingest.Repair;

/// <summary>
/// Adds up the names that feed one region. A day on which one of them is missing is unknown, or the sum would seem to
/// fall.
/// </summary>
internal static class NameSum
{
    /// <summary>A name that has been silent for longer has ended, and is no longer waited for.</summary>
    private const int LongestWait = 14;

    public static void Fill(CountSeries series, IReadOnlyList<double[]> names, bool areTotals)
    {
        var sum = series.Values;
        if (names.Count == 1)
        {
            names[0].CopyTo(sum, 0);
            return;
        }

        var parts = names
            .Select(values =>
                (
                    Values: values,
                    First: Array.FindIndex(values, double.IsFinite),
                    Last: Array.FindLastIndex(values, double.IsFinite)
                )
            )
            .Where(part => part.First >= 0)
            .ToList();
        for (var day = 0; day < sum.Length; day++)
        {
            var active = parts.Where(part => part.First <= day && day <= part.Last).ToList();
            sum[day] = active.Count == 0 ? double.NaN : active.Sum(part => part.Values[day]);
        }

        foreach (var (values, _, last) in parts.OrderBy(part => part.Last))
        {
            // Renamed, or merged into another name, which then takes over its total.
            var next = series.KnownAfter(last);
            if (
                next == sum.Length
                || (
                    !areTotals
                        ? parts.Any(other => other.First > last && other.First <= next)
                        : !(sum[next] < sum[last] - (values[last] / 5))
                            && parts.Any(other => other.Values[next] - Known(other.Values[last]) >= 0.8 * values[last])
                )
            )
            {
                continue;
            }

            if (sum.Length - 1 - last <= LongestWait)
            {
                series.Note(
                    last + 1,
                    "one of the region's names has no value from this day",
                    "the sum treated as unknown"
                );
                sum.AsSpan(last + 1).Fill(double.NaN);
                continue;
            }

            series.Note(last + 1, "one of the region's names has ended", "taken to have had nothing new since");
            for (var day = last + 1; day < sum.Length && areTotals; day++)
            {
                sum[day] += values[last];
            }
        }
    }

    private static double Known(double value) => double.IsNaN(value) ? 0 : value;
}

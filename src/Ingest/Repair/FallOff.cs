using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Notices when the newest counts of all regions together fall away faster than transmission can, as counts by date of
/// onset or of sampling do while their reports are still coming in.
/// </summary>
internal static class FallOff
{
    /// <summary>Of the expected count. The newest two days, or the newest week, must be below it.</summary>
    private const double Incomplete = 0.5;

    /// <summary>The same for the newest day alone.</summary>
    private const double BarelyBegun = 0.2;

    /// <summary>A day below this share, among those before the newest, is taken to be incomplete too.</summary>
    private const double NearlyComplete = 0.9;

    /// <summary>Fewer expected cases than this can halve by chance.</summary>
    private const double Enough = 40;

    private const int LongestTail = 14;

    /// <param name="cases">By region, repaired.</param>
    /// <param name="origin">The feed, for the message.</param>
    public static Warning? Of(IReadOnlyList<CountSeries> cases, string origin)
    {
        var end = cases.Max(series => series.KnownBefore(series.Values.Length)) + 1;
        var current = cases.Where(series => end > 0 && !double.IsNaN(series.Values[end - 1])).ToList();
        if (end < 3 * Week.Days)
        {
            return null;
        }

        var isWeekly = 2 * current.Count(series => series.IsWeekly(end - 1)) > current.Count;
        var step = isWeekly ? Week.Days : 1;
        var trend = Trend(current, end - (isWeekly ? 2 * Week.Days : Week.Days + LongestTail / 2));
        var share = Share(current, end, isWeekly ? Week.Days : 2, trend);
        var newest = Share(current, end, step, trend);

        // After a fall in transmission the days settle on a new trend. Incomplete ones fall away ever faster.
        var isFalling = isWeekly || newest < Incomplete;
        if (!((share < Incomplete && isFalling) || newest < BarelyBegun))
        {
            return null;
        }

        var days = step;
        while (days < LongestTail && Share(current, end - days, step, trend) < NearlyComplete)
        {
            days += step;
        }

        return new Warning(
            Topic.Data,
            $"{origin}: the newest {(isWeekly ? "week" : "day")} has {100 * newest:0}% of the cases that the "
                + "weeks before lead one to expect, "
                + "a fall that transmission does not explain. R and the incidence may be too low. "
                + $"If the newest days are always incomplete, set 'incomplete_days: {days}' or more.",
            Degrades: true
        );
    }

    /// <summary>The growth in a week, in the one that starts on a day. Steep growth is not expected to last.</summary>
    private static double Trend(List<CountSeries> cases, int start)
    {
        var (now, then) = Sums(cases, start + Week.Days, Week.Days, weeks: 1);
        return then > 0 ? Math.Min(now / then, 1.25) : 1;
    }

    /// <summary>
    /// Some days' cases over those expected from one week before or from two, whichever are fewer, since either may
    /// hold a backlog. NaN if too few are expected.
    /// </summary>
    private static double Share(List<CountSeries> cases, int end, int days, double trend) =>
        Enumerable
            .Range(1, 2)
            .Select(weeks => (Sums: Sums(cases, end, days, weeks), Growth: Math.Pow(trend, weeks)))
            .Select(pair =>
                pair.Sums.Then * pair.Growth is var expected && expected >= Enough
                    ? pair.Sums.Now / expected
                    : double.NaN
            )
            .Aggregate(Math.Max);

    private static (double Now, double Then) Sums(List<CountSeries> cases, int end, int days, int weeks)
    {
        var now = 0.0;
        var then = 0.0;
        var lag = weeks * Week.Days;
        foreach (var values in cases.Select(series => series.Values))
        {
            for (var day = Math.Max(lag, end - days); day < end; day++)
            {
                if (values[day] >= 0 && values[day - lag] >= 0)
                {
                    now += values[day];
                    then += values[day - lag];
                }
            }
        }

        return (now, then);
    }
}

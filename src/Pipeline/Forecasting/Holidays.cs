using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// Finds holidays without a calendar: days on which the regions' cases drop together, far below their trend.
/// </summary>
internal static class Holidays
{
    /// <summary>
    /// A holiday's cases are lower than expected by at least this logarithm, and by this many deviations of the other
    /// days.
    /// </summary>
    private const double LeastDip = 0.25;
    private const double Deviations = 3;

    /// <summary>The share of such a dip that is put down to reporting. The rest may be a real fall.</summary>
    private const double ByReporting = 0.75;

    /// <summary>A surplus within this many days after a holiday is its backlog.</summary>
    private const int CatchUpDays = 3;

    /// <summary>One region's day counts as no more than this multiple of its usual one.</summary>
    private const double MostRatio = 2.5;

    /// <summary>The median absolute value of a standard normal variable.</summary>
    private const double MedianOfNormal = 0.6745;

    /// <summary>
    /// By day from the first: the logarithm of what holidays and their backlogs multiplied the reports by.
    /// </summary>
    public static double[] Effects(double[][] cases, double[][] weekdays, int firstDay, int lastDay)
    {
        var (change, expected) = Changes(cases, weekdays, firstDay, lastDay);
        double[] surprise =
        [
            .. change.Select((today, k) => today - Series.Median(change[Math.Max(0, k - 7)..k].Where(double.IsFinite))),
        ];
        var scatter = Series.Median(surprise.Where(double.IsFinite).Select(Math.Abs)) / MedianOfNormal;
        var effects = new double[change.Length];
        var backlog = 0.0;
        var since = 0;
        for (var k = 0; k < effects.Length; k++)
        {
            // The root of a Poisson count has a standard deviation of one half.
            if (
                -surprise[k] > Math.Max(LeastDip, Deviations * scatter)
                && 2 * Math.Sqrt(expected[k]) * (1 - Math.Exp(surprise[k] / 2)) > Deviations
            )
            {
                effects[k] = ByReporting * surprise[k];
                backlog = backlog + 1 - Math.Exp(surprise[k]);
                since = 0;
            }
            else if (++since > CatchUpDays)
            {
                backlog = 0;
            }
            else if (surprise[k] > 0)
            {
                var surplus = Math.Min(Math.Exp(surprise[k]) - 1, backlog);
                effects[k] = ByReporting * Math.Log(1 + surplus);
                backlog = backlog - surplus;
            }
        }

        return effects;
    }

    /// <summary>
    /// By day: the logarithm of the regions' cases over those that the week before leads one to expect, and the sum of
    /// the latter.
    /// </summary>
    private static (double[] Change, double[] Expected) Changes(
        double[][] cases,
        double[][] weekdays,
        int firstDay,
        int lastDay
    )
    {
        var days = lastDay - firstDay + 1;
        var sum = new double[days];
        var weight = new double[days];
        var expected = new double[days];
        foreach (var (series, pattern) in cases.Zip(weekdays))
        {
            for (var day = Math.Max(7, firstDay); day <= lastDay; day++)
            {
                var usual = Series.Window(series, day - 7, day - 1).Mean * pattern[day % 7];
                var k = day - firstDay;
                if (usual > 0 && series[day] >= 0)
                {
                    sum[k] += Math.Sqrt(usual) * Math.Min(MostRatio, series[day] / usual);
                    weight[k] = weight[k] + Math.Sqrt(usual);
                    expected[k] = expected[k] + usual;
                }
            }
        }

        // A day without any case still needs a logarithm.
        return ([.. sum.Select((total, k) => Math.Log(Math.Max(total / weight[k], 0.01)))], expected);
    }
}

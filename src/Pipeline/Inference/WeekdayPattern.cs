using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Inference;

/// <summary>How each region's counts usually fall over the days of the week.</summary>
internal sealed class WeekdayPattern
{
    private const int Weeks = 6;

    /// <summary>The regions' common pattern is worth this many of a region's own weeks.</summary>
    private const double CommonWeeks = 2.5;

    /// <summary>A week with this many counts a day weighs half as much as a large one.</summary>
    private const double HalfWeightCount = 20;

    /// <summary>A day above this multiple of its week's mean is a backlog, and counts as no more.</summary>
    private const double MostRatio = 3;

    /// <summary>
    /// What a week weighs in which measures changed. They often change on one weekday, and the step would pass for a
    /// pattern.
    /// </summary>
    private const double WeightAtChange = 0.1;

    private readonly int lastDay;

    /// <summary>By weeks back, then region and day of the week.</summary>
    private readonly double[][] byWeeksBack;

    /// <summary>
    /// The pattern is found anew each week, counted back from the last day, so that a week uses no
    /// later data. The first weeks share the first full pattern.
    /// </summary>
    public WeekdayPattern(IReadOnlyList<double[]> counts, Func<int, int, bool> measuresChanged)
    {
        lastDay = counts[0].Length - 1;
        byWeeksBack = new double[Math.Max(0, (lastDay / Week.Days) - Weeks) + 1][];
        Parallel.For(0, byWeeksBack.Length, back =>
            byWeeksBack[back] = UpTo(counts, measuresChanged, lastDay - (Week.Days * back))
        );
    }

    /// <summary>A day's count as a multiple of its week's mean.</summary>
    public double On(int region, int day) =>
        byWeeksBack[Math.Min(byWeeksBack.Length - 1, (lastDay - day) / Week.Days)][
            (region * Week.Days) + (day % Week.Days)
        ];

    private static Span<double> WeekOf(double[] byRegion, int region) => byRegion.AsSpan(region * Week.Days, Week.Days);

    private static double[] UpTo(IReadOnlyList<double[]> counts, Func<int, int, bool> measuresChanged, int lastDay)
    {
        var sums = new double[counts.Count * Week.Days];
        var weights = new double[sums.Length];
        for (var i = 0; i < counts.Count; i++)
        {
            AddRatios(counts[i], day => measuresChanged(i, day), lastDay, WeekOf(sums, i), WeekOf(weights, i));
        }

        var common = new double[Week.Days];
        for (var day = 0; day < Week.Days; day++)
        {
            var sum = 0.0;
            var weight = 0.0;
            for (var at = day; at < sums.Length; at += Week.Days)
            {
                sum += sums[at];
                weight += weights[at];
            }

            common[day] = (sum + 1) / (weight + 1);
        }

        for (var i = 0; i < counts.Count; i++)
        {
            ToPattern(WeekOf(sums, i), WeekOf(weights, i), common);
        }

        return sums;
    }

    /// <summary>Replaces a region's sums of ratios by its pattern.</summary>
    private static void ToPattern(Span<double> sums, ReadOnlySpan<double> weights, double[] common)
    {
        var total = 0.0;
        for (var day = 0; day < Week.Days; day++)
        {
            // A region that never reports on this day does not start to because others do.
            var silent = sums[day] == 0 && weights[day] > 1;
            sums[day] = silent ? 0 : (sums[day] + (CommonWeeks * common[day])) / (weights[day] + CommonWeeks);
            total += sums[day];
        }

        foreach (ref var share in sums)
        {
            share = total > 0 ? share / (total / Week.Days) : 1;
        }
    }

    /// <summary>Each day over the mean of the week around it, so that a trend is not taken for a pattern.</summary>
    private static void AddRatios(
        double[] series,
        Func<int, bool> measuresChanged,
        int lastDay,
        Span<double> sum,
        Span<double> weight
    )
    {
        for (var day = Math.Max(3, lastDay - 2 - (Week.Days * Weeks)); day <= lastDay - 3; day++)
        {
            var mean =
                (
                    series[day - 3]
                    + series[day - 2]
                    + series[day - 1]
                    + series[day]
                    + series[day + 1]
                    + series[day + 2]
                    + series[day + 3]
                ) / Week.Days;
            if (mean > 0)
            {
                var share = (measuresChanged(day + 3) ? WeightAtChange : 1) * mean / (mean + HalfWeightCount);
                sum[day % Week.Days] += share * Math.Min(MostRatio, series[day] / mean);
                weight[day % Week.Days] += share;
            }
        }
    }
}

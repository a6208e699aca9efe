using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Inference;

/// <summary>How each region's counts usually fall over the days of the week.</summary>
internal static class WeekdayPattern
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

    /// <summary>
    /// By region and day. The pattern is found anew each week, counted back from the last day, so that a week uses no
    /// later data. The first weeks share the first full pattern.
    /// </summary>
    public static Func<int, int, double> Of(IReadOnlyList<double[]> counts, Func<int, int, bool> measuresChanged)
    {
        var lastDay = counts[0].Length - 1;
        var byWeeksBack = new double[Math.Max(0, (lastDay / Week.Days) - Weeks) + 1][][];
        Parallel.For(0, byWeeksBack.Length, back =>
            byWeeksBack[back] = UpTo(counts, measuresChanged, lastDay - (Week.Days * back))
        );
        return (region, day) =>
            byWeeksBack[Math.Min(byWeeksBack.Length - 1, (lastDay - day) / Week.Days)][region][day % Week.Days];
    }

    /// <summary>
    /// By region, then day modulo 7: a multiple of the weekly mean, from the days up to <paramref name="lastDay"/>.
    /// </summary>
    private static double[][] UpTo(IReadOnlyList<double[]> counts, Func<int, int, bool> measuresChanged, int lastDay)
    {
        var own = counts.Select((series, i) => Ratios(series, day => measuresChanged(i, day), lastDay)).ToList();
        double[] common =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(day => (own.Sum(region => region.Sum[day]) + 1) / (own.Sum(region => region.Weight[day]) + 1)),
        ];
        return
        [
            .. own.Select(region =>
            {
                var pattern = new double[7];
                for (var day = 0; day < 7; day++)
                {
                    // A region that never reports on this day does not start to because others do.
                    var silent = region.Sum[day] == 0 && region.Weight[day] > 1;
                    pattern[day] = silent
                        ? 0
                        : (region.Sum[day] + (CommonWeeks * common[day])) / (region.Weight[day] + CommonWeeks);
                }

                var mean = pattern.Average();
                return Array.ConvertAll(pattern, share => mean > 0 ? share / mean : 1);
            }),
        ];
    }

    /// <summary>Each day over the mean of the week around it, so that a trend is not taken for a pattern.</summary>
    private static (double[] Sum, double[] Weight) Ratios(double[] series, Func<int, bool> measuresChanged, int lastDay)
    {
        var sum = new double[7];
        var weight = new double[7];
        for (var day = Math.Max(3, lastDay - 2 - (7 * Weeks)); day <= lastDay - 3; day++)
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
                ) / 7;
            if (mean > 0)
            {
                var share = (measuresChanged(day + 3) ? WeightAtChange : 1) * mean / (mean + HalfWeightCount);
                sum[day % 7] = sum[day % 7] + (share * Math.Min(MostRatio, series[day] / mean));
                weight[day % 7] = weight[day % 7] + share;
            }
        }

        return (sum, weight);
    }
}

namespace EpiNet.Pipeline.Forecasting;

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
    /// By region, then day modulo 7: a multiple of the weekly mean, from the days up to <paramref name="lastDay"/>.
    /// </summary>
    public static double[][] Of(IReadOnlyList<double[]> counts, int lastDay)
    {
        var own = counts.Select(series => Ratios(series, lastDay)).ToList();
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
    private static (double[] Sum, double[] Weight) Ratios(double[] series, int lastDay)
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
                var share = mean / (mean + HalfWeightCount);
                sum[day % 7] = sum[day % 7] + (share * Math.Min(MostRatio, series[day] / mean));
                weight[day % 7] = weight[day % 7] + share;
            }
        }

        return (sum, weight);
    }
}

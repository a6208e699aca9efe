namespace EpiNet.Pipeline.Inference;

/// <summary>How much noisier daily counts are than Poisson counts.</summary>
internal static class Overdispersion
{
    private const int MemoryDays = 28;

    /// <summary>
    /// By day, from the four weeks up to <paramref name="lead"/> days later. Each count is compared with the same weekday a week
    /// before, scaled by the trend between the two weeks, so neither the weekly rhythm nor growth counts as noise.
    /// </summary>
    public static double[] Estimate(double[] counts, int days, int lead)
    {
        var (squares, terms) = (new double[counts.Length + 1], new int[counts.Length + 1]);
        for (var day = 0; day < counts.Length; day++)
        {
            var square = day >= 13 ? SquaredSurprise(counts, day) : double.NaN;
            (squares[day + 1], terms[day + 1]) = double.IsFinite(square) ? (squares[day] + square, terms[day] + 1) : (squares[day], terms[day]);
        }

        var dispersion = new double[days];
        for (var day = 0; day < days; day++)
        {
            var end = day + lead + 1;
            var start = Math.Max(0, end - MemoryDays);
            dispersion[day] = terms[end] > terms[start] ? Math.Max(1, (squares[end] - squares[start]) / (terms[end] - terms[start])) : 1;
        }

        return dispersion;
    }

    /// <summary>Pearson's statistic for how a pair of counts splits between two weeks. Its mean is 1 for Poisson counts.</summary>
    private static double SquaredSurprise(double[] counts, int day)
    {
        double thisWeek = 0, lastWeek = 0;
        for (var back = 0; back < 7; back++)
        {
            (thisWeek, lastWeek) = (thisWeek + counts[day - back], lastWeek + counts[day - 7 - back]);
        }

        var (pair, share) = (counts[day] + counts[day - 7], thisWeek / (thisWeek + lastWeek));
        var surprise = counts[day] - (pair * share);
        return surprise * surprise / (pair * share * (1 - share) * (1 - (pair / (thisWeek + lastWeek))));
    }
}

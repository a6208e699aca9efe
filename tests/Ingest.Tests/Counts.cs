using MathNet.Numerics.Distributions;

namespace EpiNet.Ingest.Tests;

/// <summary>Series to build feeds from.</summary>
internal static class Counts
{
    public static double[] Steady(int days, double count = 100) => [.. Enumerable.Repeat(count, days)];

    public static double[] Growing(int days, double first, double growth) =>
        [.. Enumerable.Range(0, days).Select(day => first * Math.Pow(growth, day))];

    /// <summary>Poisson counts with these means.</summary>
    public static double[] Drawn(this IEnumerable<double> means, int seed)
    {
        var random = new Random(seed);
        return [.. means.Select(mean => (double)Poisson.Sample(random, mean))];
    }

    public static double[] Accumulated(this IEnumerable<double> counts)
    {
        var total = 0.0;
        return [.. counts.Select(count => total += count)];
    }
}

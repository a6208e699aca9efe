using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Model;

/// <summary>
/// The time from one infection to those that it causes, as a gamma distribution on whole days from 1. It takes the
/// place of the SIR model's own, which is the stay among the infected.
/// </summary>
internal sealed class GenerationTime
{
    /// <summary>The share of the longest times that is cut off.</summary>
    private const double Tail = 1e-4;

    private readonly double[] shares;

    /// <param name="meanDays">At least 1.</param>
    /// <param name="deviationDays">Above 0.</param>
    /// <param name="recovery">
    /// The recovery rate with no measure in force, at which R is transmission over recovery.
    /// </param>
    public GenerationTime(double meanDays, double deviationDays, double recovery)
    {
        MeanDays = meanDays;
        DeviationDays = deviationDays;
        Recovery = recovery;

        // Rounding to days from 1 shifts the mean and adds variance, so the gamma's own are adjusted until both come
        // out right.
        var mean = meanDays;
        var variance = deviationDays * deviationDays;
        shares = Rounded(mean, variance);
        for (var round = 0; round < 60; round++)
        {
            var meanFound = shares.Select((share, lag) => share * (lag + 1)).Sum();
            var varianceFound = shares.Select((share, lag) => share * Math.Pow(lag + 1 - meanFound, 2)).Sum();
            mean = Math.Max(0.5 * meanDays, mean + meanDays - meanFound);
            variance = Math.Clamp(
                variance + (deviationDays * deviationDays) - varianceFound,
                0.01,
                2 * deviationDays * deviationDays
            );
            shares = Rounded(mean, variance);
        }
    }

    public double MeanDays { get; }

    public double DeviationDays { get; }

    public double Recovery { get; }

    /// <summary>
    /// The share of a person's onward infections that fall one day after their own, two days after, and so on.
    /// </summary>
    public ReadOnlySpan<double> Shares => shares;

    /// <summary>The R that gives this daily growth: the Euler-Lotka equation.</summary>
    public double ReproductionAt(double growth)
    {
        var discounted = 0.0;
        for (var lag = shares.Length - 1; lag >= 0; lag--)
        {
            discounted = (shares[lag] + discounted) / growth;
        }

        return 1 / discounted;
    }

    public double GrowthAt(double reproduction)
    {
        // R rises with growth, so halving the range finds it.
        var low = 0.0;
        var high = Math.Max(1, reproduction);
        for (var round = 0; round < 52; round++)
        {
            var middle = (low + high) / 2;
            if (ReproductionAt(middle) < reproduction)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private static double[] Rounded(double mean, double variance)
    {
        var gamma = new Gamma(mean * mean / variance, mean / variance);
        var shares = new List<double>();
        var covered = 0.0;
        while (covered < 1 - Tail)
        {
            shares.Add(gamma.CumulativeDistribution(shares.Count + 1.5) - covered);
            covered += shares[^1];
        }

        return [.. shares.Select(share => share / covered)];
    }
}

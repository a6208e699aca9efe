namespace EpiNet.Pipeline.Numerics;

/// <summary>A 90% interval.</summary>
internal readonly record struct Interval(double Low, double High)
{
    /// <summary>The standard normal's 95th percentile.</summary>
    private const double Score = 1.6448536269514722;

    /// <summary>
    /// Of the gamma distribution with this mean and variance (Wilson and Hilferty), widened to hold the estimate.
    /// </summary>
    public static Interval Gamma(double estimate, double mean, double variance)
    {
        if (!(mean > 0 && variance > 0))
        {
            return new Interval(estimate, estimate);
        }

        // Below a shape of 1/2, the posterior after no case at all, the approximation fails; the upper end then stays
        // where it was.
        var spread = Math.Min(variance / (9 * mean * mean), 2.0 / 9);
        var low = Math.Max(0, 1 - spread - (Score * Math.Sqrt(spread)));
        var high = 1 - spread + (Score * Math.Sqrt(spread));
        return new Interval(Math.Min(estimate, mean * low * low * low), Math.Max(estimate, mean * high * high * high));
    }

    public static Interval LogNormal(double median, double logDeviation) =>
        new(median * Math.Exp(-Score * logDeviation), median * Math.Exp(Score * logDeviation));

    public Interval AtMost(double bound) => new(Math.Min(Low, bound), Math.Min(High, bound));
}

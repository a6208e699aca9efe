using MathNet.Numerics;

namespace EpiNet.Pipeline.Fitting;

/// <summary>How far one region's transmission is from a given set of rates.</summary>
/// <param name="Multiplier">On all rates into the region.</param>
/// <param name="CountDeviation">The posterior standard deviation of its logarithm, if transmission held still.</param>
/// <param name="OwnWeight">From 0 to 1: how much of it is the region's own data and not the other regions'.</param>
internal readonly record struct TransmissionLevel(double Multiplier, double CountDeviation, double OwnWeight)
{
    /// <summary>The standard deviation of how far its logarithm has moved since the days fitted.</summary>
    public double Drift { get; init; }

    /// <summary>
    /// The part of <see cref="LogDeviation"/> that is the same for all regions: half the drift's variance is taken to
    /// be.
    /// </summary>
    public double SharedDeviation => Drift / Math.Sqrt(2);

    /// <summary>Between its counting error and that of the last inferred infected share.</summary>
    public double StateCorrelation { get; init; }

    /// <summary>The standard deviation of the logarithm of today's level.</summary>
    public double LogDeviation => double.Hypot(CountDeviation, Drift);
}

/// <summary>Draws each region's level toward the regions' common one as its counts get small.</summary>
internal static class Pooling
{
    /// <summary>Regions are taken to differ by at least, and at most, this coefficient of variation.</summary>
    private const double LeastSpread = 0.1;
    private const double MostSpread = 0.5;

    /// <summary>
    /// The prior is a mixture of gamma distributions, each as wide as a multiple of the spread. Its heavy tails let a
    /// region whose counts disagree with the others keep its own level, as an island or the first region of a new wave
    /// must.
    /// </summary>
    private static readonly (double Share, double Width)[] Prior = [(0.6, 1), (0.4, 4)];

    /// <param name="evidence">By region.</param>
    /// <param name="fallback">The multiplier when no region has any evidence.</param>
    public static TransmissionLevel[] Pool(IReadOnlyList<Evidence> evidence, double fallback)
    {
        var informed = evidence.Where(region => region.Expected > 0).ToList();
        if (!(informed.Sum(region => region.Observed) > 0))
        {
            return [.. evidence.Select(_ => new TransmissionLevel(fallback, MostSpread, 0))];
        }

        var (common, spread) = Moments(informed);

        // One region's level is the common level, so its counts must not be used a second time as the prior.
        return
        [
            .. evidence.Select(region =>
                informed.Count == 1 && region.Expected > 0
                    ? new TransmissionLevel(common, 1 / Math.Sqrt(region.Observed + 1), 1)
                    {
                        StateCorrelation = region.StateCorrelation,
                    }
                    : Posterior(region, common, spread)
            ),
        ];
    }

    private static (double Common, double Spread) Moments(List<Evidence> informed)
    {
        var common = informed.Sum(region => region.Observed) / informed.Sum(region => region.Expected);
        var strength = 1 / (MostSpread * MostSpread);
        for (var round = 0; round < 10 && informed.Count > 1; round++)
        {
            // Each region weighs by how much of its own estimate it gets to keep.
            double total = 0;
            double level = 0;
            double excess = 0;
            double squares = 0;
            foreach (var (observed, expected) in informed)
            {
                var own = expected / (expected + (strength / common));
                var ratio = observed / expected;
                var deviation = (ratio / common) - 1;
                total = total + own;
                level = level + (own * ratio);
                squares = squares + (own * own);
                excess +=
                    own
                    * own
                    * ((deviation * deviation * informed.Count / (informed.Count - 1)) - (1 / (common * expected)));
            }

            common = level / total;
            strength = 1 / Math.Clamp(excess / squares, LeastSpread * LeastSpread, MostSpread * MostSpread);
        }

        return (common, 1 / Math.Sqrt(strength));
    }

    private static TransmissionLevel Posterior(Evidence region, double common, double spread)
    {
        Span<(double LogWeight, double Shape, double Rate)> parts = stackalloc (double, double, double)[Prior.Length];
        var greatest = double.NegativeInfinity;
        for (var k = 0; k < parts.Length; k++)
        {
            var strength = 1 / Math.Pow(Math.Min(MostSpread, spread * Prior[k].Width), 2);
            var shape = strength + region.Observed;
            var rate = (strength / common) + region.Expected;
            var likelihood =
                SpecialFunctions.GammaLn(shape)
                - SpecialFunctions.GammaLn(strength)
                + (strength * Math.Log(strength / common))
                - (shape * Math.Log(rate));
            parts[k] = (Math.Log(Prior[k].Share) + likelihood, shape, rate);
            greatest = Math.Max(greatest, parts[k].LogWeight);
        }

        double total = 0;
        double mean = 0;
        double square = 0;
        double own = 0;
        foreach (var (logWeight, shape, rate) in parts)
        {
            var weight = Math.Exp(logWeight - greatest);
            total = total + weight;
            mean = mean + (weight * shape / rate);
            own = own + (weight * region.Expected / rate);
            square += weight * shape * (shape + 1) / (rate * rate);
        }

        var deviation = Math.Sqrt(Math.Log(Math.Max(1, square * total / (mean * mean))));
        return new TransmissionLevel(mean / total, deviation, own / total)
        {
            StateCorrelation = region.StateCorrelation * Math.Sqrt(own / total),
        };
    }
}

namespace EpiNet.Pipeline.Forecasting;

/// <summary>Combines the members, trusting each as far as it has been right on this feed.</summary>
internal static class Ensemble
{
    /// <summary>A member's weight falls with this power of its past error, once there are many past weeks.</summary>
    private const double Sharpness = 6;

    /// <summary>With this many past weeks, the power is half of that.</summary>
    private const double HalfTrustWeeks = 3;

    /// <summary>By member. They add up to 1.</summary>
    public static double[] Weights(IEnumerable<PastForecast> past, double[] priors)
    {
        var errors = new double[priors.Length];
        var weeks = 0.0;
        foreach (var forecast in past.Where(forecast => forecast.Week < 2))
        {
            weeks += forecast.Weight / 2;
            for (var member = 0; member < errors.Length; member++)
            {
                // On the scale of roots, large regions matter more and do not drown the others.
                errors[member] +=
                    forecast.Weight
                    * forecast
                        .Seen.SkipLast(1)
                        .Select(
                            (seen, i) =>
                                double.IsNaN(seen)
                                    ? 0
                                    : Math.Abs(Math.Sqrt(seen) - Math.Sqrt(forecast.ByMember[member][i]))
                        )
                        .Sum();
            }
        }

        var power = Sharpness * weeks / (weeks + HalfTrustWeeks);
        var least = errors.Min();
        double[] weights =
        [
            .. priors.Select(
                (prior, member) => prior * (errors[member] > least ? Math.Pow(least / errors[member], power) : 1)
            ),
        ];
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>By place: the weighted geometric mean in each region, and their sum.</summary>
    public static double[] Median(double[][] byMember, double[] weights)
    {
        var median = new double[byMember[0].Length];
        for (var i = 0; i < median.Length - 1; i++)
        {
            var log = 0.0;
            for (var member = 0; member < weights.Length; member++)
            {
                log += weights[member] * Math.Log(1 + byMember[member][i]);
            }

            median[i] = Math.Exp(log) - 1;
            median[^1] += median[i];
        }

        return median;
    }
}

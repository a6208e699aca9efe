using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Estimation;

/// <summary>
/// How sure the whole network's R is. Solving each draw would take minutes on a large network, so a draw's radius is
/// the larger of two lower bounds: the tangent in logarithms, which is exact when regions move together, and the
/// largest diagonal entry, which is exact when they are apart.
/// </summary>
internal static class NetworkUncertainty
{
    /// <summary>
    /// Widened, if need be, to hold the estimate: the worst of many uncertain regions is likely worse than the worst
    /// estimate.
    /// </summary>
    public static Interval Reproduction(
        Rates rates,
        double[] susceptible,
        RateUncertainty uncertainty,
        PerronGuess guess
    )
    {
        var links = rates.Links;
        var matrix = rates.ReproductionMatrix(susceptible);
        var components = StrongComponents.Of(links, matrix);
        var right = Perron.Right(links, matrix, components, guess.Right);
        var left = Perron.Left(links, matrix, components, guess.Left);
        var elasticity = new double[links.RegionCount];
        foreach (var members in components.Members)
        {
            var largest = members.Max(i => right.Log[i] + left.Log[i]);
            Array.ForEach(members, i => elasticity[i] = Math.Exp(right.Log[i] + left.Log[i] - largest));
            var total = members.Sum(i => elasticity[i]);
            Array.ForEach(members, i => elasticity[i] /= total);
        }

        double[] logDiagonal = [.. elasticity.Select((_, i) => Math.Log(matrix[links.Self(i)]))];
        double[] radii = [.. uncertainty.Draws().Select(Radius).Order()];
        var estimate = right.Radius.Value;
        return new Interval(
            Math.Min(estimate, Series.Quantile(radii, 0.05)),
            Math.Max(estimate, Series.Quantile(radii, 0.95))
        );

        double Radius(double[] draw)
        {
            var largest = double.NegativeInfinity;
            for (var component = 0; component < components.Count; component++)
            {
                var tangent = Math.Log(right.Radii[component]);
                foreach (var i in components.Members[component])
                {
                    tangent += elasticity[i] * draw[i];
                    largest = Math.Max(largest, logDiagonal[i] + draw[i]);
                }

                largest = Math.Max(largest, tangent);
            }

            return Math.Exp(largest);
        }
    }
}

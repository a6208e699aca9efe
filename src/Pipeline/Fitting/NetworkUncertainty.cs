using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// How sure the whole network's R is, from draws of every region's level. Solving each draw would take minutes on a
/// large network, so a draw's radius is the larger of two lower bounds: the tangent in logarithms, which is exact when
/// regions move together, and the largest diagonal entry, which is exact when they are apart.
/// </summary>
internal static class NetworkUncertainty
{
    private const int Draws = 400;

    /// <summary>
    /// Widened, if need be, to hold the estimate: the worst of many uncertain regions is likely worse than the worst
    /// estimate.
    /// </summary>
    public static Interval Reproduction(Rates rates, double[] susceptible, IReadOnlyList<TransmissionLevel> levels)
    {
        var links = rates.Links;
        var matrix = rates.ReproductionMatrix(susceptible);
        var components = StrongComponents.Of(links, matrix);
        var right = Perron.Right(links, matrix, components);
        var left = Perron.Left(links, matrix, components);
        var elasticity = new double[links.RegionCount];
        foreach (var members in components.Members)
        {
            var largest = members.Max(i => right.Log[i] + left.Log[i]);
            var total = members.Sum(i => elasticity[i] = Math.Exp(right.Log[i] + left.Log[i] - largest));
            Array.ForEach(members, i => elasticity[i] /= total);
        }

        double[] own =
        [
            .. levels.Select(level => Math.Sqrt(Math.Pow(level.LogDeviation, 2) - Math.Pow(level.SharedDeviation, 2))),
        ];
        double[] shared = [.. levels.Select(level => level.SharedDeviation)];
        double[] logDiagonal = [.. levels.Select((_, i) => Math.Log(matrix[links.Self(i)]))];
        var random = new Random(1);
        var radii = new double[Draws];
        for (var draw = 0; draw < Draws; draw++)
        {
            var common = Normal.InvCDF(0, 1, (draw + 0.5) / Draws);
            var largest = double.NegativeInfinity;
            for (var c = 0; c < components.Count; c++)
            {
                var tangent = Math.Log(right.Radii[c]);
                foreach (var i in components.Members[c])
                {
                    var shift = (own[i] * Normal.Sample(random, 0, 1)) + (shared[i] * common);
                    tangent = tangent + (elasticity[i] * shift);
                    largest = Math.Max(largest, logDiagonal[i] + shift);
                }

                largest = Math.Max(largest, tangent);
            }

            radii[draw] = Math.Exp(largest);
        }

        Array.Sort(radii);
        return new Interval(
            Math.Min(right.Radius.Value, Series.Quantile(radii, 0.05)),
            Math.Max(right.Radius.Value, Series.Quantile(radii, 0.95))
        );
    }
}

using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Model;

/// <summary>How sure today's transmission is, and the one set of draws that every chance is counted on.</summary>
/// <param name="Own">
/// By region: the standard deviation of the logarithm of the rates into it, apart from the other regions.
/// </param>
/// <param name="Shared">By region: the same for the part in which all regions err together.</param>
internal sealed record RateUncertainty(double[] Own, double[] Shared)
{
    private const int DrawSeed = 1;
    private const int MostDraws = 1000;
    private const int FewestDraws = 200;

    /// <summary>In draws times regions.</summary>
    private const int Work = 600_000;

    public static RateUncertainty None(int regions) => new(new double[regions], new double[regions]);

    public double LogDeviation(int region) => double.Hypot(Own[region], Shared[region]);

    /// <summary>
    /// By region: the logarithm of what its rates are multiplied by. They are the same each time, and reuse one array.
    /// </summary>
    public IEnumerable<double[]> Draws()
    {
        var random = new Random(DrawSeed);
        var draw = new double[Own.Length];
        for (var count = Math.Clamp(Work / Own.Length, FewestDraws, MostDraws); count > 0; count -= 2)
        {
            Normal.Samples(random, draw, 0, 1);
            var common = Normal.Sample(random, 0, 1);
            for (var i = 0; i < draw.Length; i++)
            {
                draw[i] = (Own[i] * draw[i]) + (Shared[i] * common);
            }

            yield return draw;

            // Each draw's mirror image follows it, which centres the set exactly.
            TensorPrimitives.Negate<double>(draw, draw);
            yield return draw;
        }
    }
}

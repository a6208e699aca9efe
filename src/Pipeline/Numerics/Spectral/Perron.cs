using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.Spectral;

/// <summary>A spectral radius between its Collatz-Wielandt bounds.</summary>
internal readonly record struct Radius(double Lower, double Upper)
{
    /// <summary>The upper bound: it converges first, and it errs on the safe side.</summary>
    public double Value => Upper;
}

/// <summary>
/// The radius of a non-negative matrix, each component's own, and the logarithm of each component's own
/// Perron vector. Logarithms, because entries far from the worst region are too small for a double.
/// </summary>
internal sealed record PerronVector(Radius Radius, double[] Radii, double[] Log);

/// <summary>Perron roots and vectors of non-negative matrices, one strongly connected component at a time.</summary>
internal static class Perron
{
    /// <param name="pattern">The matrix's pattern.</param>
    /// <param name="values">Its entries.</param>
    /// <param name="logGuess">
    /// The logarithm of a vector near the Perron vector. It saves time and cannot change the answer.
    /// </param>
    public static double Radius(LinkPattern pattern, double[] values, double[]? logGuess = null) =>
        Right(pattern, values, StrongComponents.Of(pattern, values), logGuess).Radius.Value;

    public static PerronVector Right(
        LinkPattern pattern,
        double[] values,
        StrongComponents components,
        double[]? logGuess = null
    ) => Solve(pattern, values, components, logGuess, transpose: false);

    public static PerronVector Left(
        LinkPattern pattern,
        double[] values,
        StrongComponents components,
        double[]? logGuess = null
    ) => Solve(pattern, values, components, logGuess, transpose: true);

    /// <summary>
    /// By component: its radius, where that may be near 1. Elsewhere a bound on the same side of 1 stands in, which
    /// takes no eigensolve.
    /// </summary>
    public static double[] RadiiNearOne(LinkPattern pattern, double[] values, StrongComponents components)
    {
        const double Near = 1e-8;
        var log = new double[pattern.RegionCount];
        return [.. components.Members.Select(RadiusOrBound)];

        double RadiusOrBound(int[] members)
        {
            var lower = members.Max(i => values[pattern.Self(i)]);
            var upper = members.Max(i => TensorPrimitives.Sum<double>(pattern.Row(values, i)));
            return lower > 1 + Near ? lower
                : upper < 1 - Near ? upper
                : SolveComponent(pattern, values, members, log, transpose: false).Value;
        }
    }

    private static PerronVector Solve(
        LinkPattern pattern,
        double[] values,
        StrongComponents components,
        double[]? logGuess,
        bool transpose
    )
    {
        double[] log = logGuess is null ? new double[pattern.RegionCount] : [.. logGuess];
        var radius = new Radius(0, 0);
        var radii = new double[components.Count];
        for (var c = 0; c < components.Count; c++)
        {
            var own = SolveComponent(pattern, values, components.Members[c], log, transpose);
            radii[c] = own.Value;
            radius = new Radius(Math.Max(radius.Lower, own.Lower), Math.Max(radius.Upper, own.Upper));
        }

        return new PerronVector(radius, radii, log);
    }

    private static Radius SolveComponent(
        LinkPattern pattern,
        double[] values,
        int[] members,
        double[] log,
        bool transpose
    )
    {
        if (members is [var only])
        {
            return new Radius(values[pattern.Self(only)], values[pattern.Self(only)]);
        }

        using var block = new ScaledBlock(pattern, values, members, log, transpose);
        var radius = NodaIteration.Run(block);
        var largest = block.LogVector.Max();
        for (var k = 0; k < members.Length; k++)
        {
            log[members[k]] = block.LogVector[k] - largest;
        }

        return radius;
    }
}

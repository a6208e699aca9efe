using EpiNet.Pipeline.Allocation;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Traffic.Delay;

internal enum RedesignMethod
{
    /// <summary>Darabi and Siami (28): the least sum of centralities.</summary>
    Optimal,

    /// <summary>(32): the least worst case, which is the number of regions times the largest centrality.</summary>
    Robust,
}

/// <summary>An undirected link, its present weight and the range allowed.</summary>
internal readonly record struct WeightedLink(int From, int To, double Weight, double Min, double Max);

/// <summary>Share a fixed total of traffic among the links so that noise is amplified least.</summary>
/// <param name="OwnDecay">By region: its recovery rate less its own infection rate.</param>
/// <param name="Links">Between different regions, each pair once.</param>
/// <param name="InfectionRate">Per unit of weight.</param>
/// <param name="Total">What the weights must add up to.</param>
/// <param name="Decay">The least decay of any mode.</param>
/// <param name="Response">The delay and the kind of noise.</param>
internal sealed record RedesignProblem(
    double[] OwnDecay,
    IReadOnlyList<WeightedLink> Links,
    double InfectionRate,
    double Total,
    double Decay,
    NoiseResponse Response
)
{
    /// <summary>Newton's method is dense in regions and in links. At both limits a solve takes a few minutes.</summary>
    public const int MostRegions = 200;
    public const int MostLinks = 2000;

    public double[] Present => [.. Links.Select(link => link.Weight)];

    /// <summary>Why the problem is too large, or null.</summary>
    public string? TooLarge =>
        OwnDecay.Length <= MostRegions && Links.Count <= MostLinks
            ? null
            : $"it is dense and runs up to {MostRegions} regions and {MostLinks:N0} links, "
                + $"and this network has {OwnDecay.Length:N0} and {Links.Count:N0}";

    public Modes ModesAt(ReadOnlySpan<double> weights)
    {
        var matrix = Matrix<double>.Build.DenseOfDiagonalArray(OwnDecay);
        for (var e = 0; e < Links.Count; e++)
        {
            matrix[Links[e].From, Links[e].To] = matrix[Links[e].To, Links[e].From] = -InfectionRate * weights[e];
        }

        return new Modes(matrix);
    }
}

/// <summary>How much a stable network amplifies noise.</summary>
/// <param name="Centrality">By region.</param>
/// <param name="Approximation">Of <see cref="Performance"/>, by the paper's (30).</param>
internal sealed record Amplification(double[] Centrality, double Approximation)
{
    public double Performance => Centrality.Sum();

    public double WorstCase => Centrality.Length * Centrality.Max();

    /// <summary>Null for an unstable network, which has no steady variance.</summary>
    public static Amplification? Of(Modes modes, NoiseResponse response) =>
        modes.IsStable(response)
            ? new Amplification(modes.Centrality(response), modes.Decays.Sum(response.Approximately))
            : null;
}

/// <summary>
/// An answer to a <see cref="RedesignProblem"/>. When it is infeasible, the weights are the present ones and there is a
/// reason.
/// </summary>
internal sealed record RedesignResult(
    SolverStatus Status,
    double[] Weights,
    Amplification? Before,
    Amplification? After,
    string? Reason = null
);

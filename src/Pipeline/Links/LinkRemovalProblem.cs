using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Links;

/// <summary>
/// Liu (8): remove at most <paramref name="Budget"/> links so that the reproduction number falls most. Self links stay.
/// </summary>
/// <param name="Links">The network.</param>
/// <param name="Reproduction">K, by link: Liu's A.</param>
/// <param name="Budget">At least 0.</param>
/// <param name="KeepConnected">Whether regions that could reach each other both ways must still be able to.</param>
internal sealed record LinkRemovalProblem(LinkPattern Links, double[] Reproduction, int Budget, bool KeepConnected)
{
    /// <summary>
    /// Scores and radii this close, relatively, count as equal, and the first link in order wins. The two directions
    /// of a symmetric link tie exactly, and rounding should not decide between them.
    /// </summary>
    public const double Tie = 1e-9;

    /// <summary>Links that may not be removed.</summary>
    public IReadOnlySet<int> KeptOpen { get; init; } = new HashSet<int>();

    /// <summary>The largest diagonal entry: no removal gets below it.</summary>
    public double Floor => Enumerable.Range(0, Links.RegionCount).Max(i => Reproduction[Links.Self(i)]);
}

/// <summary>One removed link, and the reproduction number once it and those before it are gone.</summary>
internal readonly record struct RemovedLink(int Link, double ReproductionAfter);

/// <summary>What the agents of the distributed method needed.</summary>
internal readonly record struct Communication(long Rounds, long Messages);

/// <summary>Links in the order of their removal from a network.</summary>
internal sealed record LinkRanking(PrunedNetwork Whole, IReadOnlyList<RemovedLink> Removed)
{
    public double Before { get; } = Whole.Radius;

    public double Floor { get; } = Whole.Problem.Floor;

    /// <summary>Optimal only where that is proved.</summary>
    public SolverStatus Status { get; init; } = SolverStatus.Feasible;

    public Communication? Communication { get; init; }

    public double After => Removed.Count > 0 ? Removed[^1].ReproductionAfter : Before;
}

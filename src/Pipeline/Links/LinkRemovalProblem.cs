using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Links;

/// <summary>Liu (8): remove at most <paramref name="Budget"/> links so that the reproduction number falls most. Self links stay.</summary>
/// <param name="Links">The network.</param>
/// <param name="Reproduction">K, by link: Liu's A.</param>
/// <param name="Budget">At least 0.</param>
/// <param name="KeepConnected">Whether every region must still reach each region that it reached before.</param>
internal sealed record LinkRemovalProblem(LinkPattern Links, double[] Reproduction, int Budget, bool KeepConnected)
{
    /// <summary>The largest diagonal entry: no removal gets below it.</summary>
    public double Floor => Enumerable.Range(0, Links.RegionCount).Max(i => Reproduction[Links.Self(i)]);
}

/// <summary>One removed link, and the reproduction number once it and those before it are gone.</summary>
internal readonly record struct RemovedLink(int Link, double ReproductionAfter);

/// <summary>Links in the order of their removal.</summary>
internal sealed record LinkRanking(double Before, double Floor, IReadOnlyList<RemovedLink> Removed)
{
    public double After => Removed.Count > 0 ? Removed[^1].ReproductionAfter : Before;
}

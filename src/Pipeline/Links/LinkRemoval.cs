using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Links.Distributed;

namespace EpiNet.Pipeline.Links;

internal enum LinkMethod
{
    /// <summary>Swaps from the sensitivity method's answer, then a search that proves small problems optimal.</summary>
    Best,

    /// <summary>Liu (10).</summary>
    Sensitivity,

    /// <summary>Liu (13) to (17): the same choice, made by regions that exchange messages.</summary>
    Distributed,

    /// <summary>Liu's control.</summary>
    Random,
}

/// <summary>
/// Chooses links to remove by any of the methods. The radii are always computed centrally, as a check.
/// </summary>
internal static class LinkRemoval
{
    /// <param name="problem">The matrix and the budget.</param>
    /// <param name="method">
    /// For <see cref="LinkMethod.Distributed"/>, see <see cref="DistributedRemoval.MostLinks"/>.
    /// </param>
    /// <param name="stepSize">How many links go before the eigenvectors are computed again.</param>
    /// <param name="seed">For the random choices.</param>
    public static LinkRanking Solve(LinkRemovalProblem problem, LinkMethod method, int stepSize = 1, int seed = 0)
    {
        var whole = new PrunedNetwork(problem);
        var ranking = method switch
        {
            LinkMethod.Sensitivity => whole.Rank(SensitivityRemoval.Prune(whole, stepSize).Removed),
            LinkMethod.Distributed => DistributedRemoval.Rank(whole, stepSize),
            LinkMethod.Random => whole.Rank(AtRandom(whole, new Random(seed)).Removed),
            _ => Best(whole, stepSize, new Random(seed)),
        };
        var atFloor = ranking.After <= ranking.Floor * (1 + 1e-12) || problem.Budget == 0;
        return atFloor ? ranking with { Status = SolverStatus.Optimal } : ranking;
    }

    private static LinkRanking Best(PrunedNetwork whole, int stepSize, Random random)
    {
        var start = new[] { 1, stepSize }
            .Distinct()
            .Select(step => SensitivityRemoval.Prune(whole, step))
            .MinBy(network => network.Radius)!;
        var (best, proved) = ExactRemoval.Search(whole, new SwapSearch(random).Improve(start));
        var chosen = SensitivityRemoval.Prune(best).Removed.ToHashSet();

        // The set is settled; within it, the links that matter most come first.
        var ordered = whole;
        while (chosen.Count > 0)
        {
            var next = ordered.BySensitivity().Concat(chosen.Order()).First(chosen.Contains);
            chosen.Remove(next);
            ordered = ordered.Without(next)!;
        }

        return whole.Rank(ordered.Removed) with
        {
            Status = proved ? SolverStatus.Optimal : SolverStatus.Feasible,
        };
    }

    private static PrunedNetwork AtRandom(PrunedNetwork network, Random random)
    {
        var problem = network.Problem;
        int[] links =
        [
            .. Enumerable
                .Range(0, problem.Links.LinkCount)
                .Where(link => !problem.Links.IsSelf(link) && problem.Reproduction[link] > 0),
        ];
        random.Shuffle(links);
        for (var k = 0; k < links.Length && network.BudgetLeft > 0; k++)
        {
            network = network.Without(links[k]) ?? network;
        }

        return network;
    }
}

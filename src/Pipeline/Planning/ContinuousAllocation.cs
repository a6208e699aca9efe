using EpiNet.Pipeline.Allocation;

namespace EpiNet.Pipeline.Planning;

/// <summary>The optimum when a factor may take any value, on the whole network.</summary>
/// <param name="Factors">By link.</param>
/// <param name="Recovery">By region.</param>
/// <param name="LogVector">Near the logarithm of the Perron vector under these measures.</param>
/// <param name="Unreachable">The regions that stay above the limit under their strictest measures.</param>
/// <param name="Solver">Null when no region was in scope.</param>
internal sealed record Optimum(
    double[] Factors,
    double[] Recovery,
    double[] LogVector,
    IReadOnlyList<int> Unreachable,
    AllocationResult? Solver
) : Measures(Factors, Recovery, Unreachable);

/// <summary>
/// The allocation problem on the regions in scope and their open links, and the way from its answers back to the whole
/// network.
/// </summary>
internal sealed class ContinuousAllocation
{
    private readonly Situation situation;
    private readonly IReadOnlyList<int> closed;
    private readonly int[] regions;
    private readonly int[] links;
    private readonly AllocationProblem problem;

    /// <param name="situation">What to plan for.</param>
    /// <param name="levers">The floors and weights.</param>
    /// <param name="closed">Links that are out of the problem.</param>
    /// <param name="boostRecovery">Whether recovery rates may rise.</param>
    /// <param name="ceilings">
    /// By link: the largest factor allowed. What it costs to get there is outside the problem.
    /// </param>
    public ContinuousAllocation(
        Situation situation,
        PolicyLevers levers,
        IReadOnlyList<int> closed,
        bool boostRecovery = true,
        double[]? ceilings = null
    )
    {
        this.situation = situation;
        this.closed = closed;
        var all = situation.Network.Links;
        var rates = situation.Unrestricted;
        var inScope = situation.InScope;
        regions = [.. Enumerable.Range(0, all.RegionCount).Where(i => inScope[i])];
        (var open, links) = all.Among(regions, without: closed.ToHashSet());
        var contact = new Lever[links.Length];
        for (var k = 0; k < contact.Length; k++)
        {
            var link = links[k];
            contact[k] = levers.Factor(link).AtMost(ceilings?[link] ?? 1).Times(rates.Contact[link]);
        }

        problem = new AllocationProblem(
            open,
            [.. regions.Select(i => situation.Susceptible[i])],
            contact,
            [
                .. regions.Select(i =>
                    boostRecovery
                        ? levers.Recovery(i, rates.Recovery[i])
                        : new Lever(rates.Recovery[i], rates.Recovery[i], 0)
                ),
            ]
        );
    }

    public Optimum MinCost(double limit) => Solve(limit, (worst, unreachable) => worst.MinCost(limit, unreachable));

    public Optimum MinGrowth(double contactBudget, double recoveryBudget, double limit) =>
        Solve(limit, (worst, _) => worst.MinGrowth(contactBudget, recoveryBudget));

    private Optimum Solve(double limit, Func<WorstRegions, int[], AllocationResult> solve)
    {
        var factors = situation.Network.Links.Filled(1);
        double[] recovery = [.. situation.Unrestricted.Recovery];
        double[] logVector = new double[recovery.Length];
        if (regions.Length == 0)
        {
            return new Optimum(factors, recovery, logVector, [], null);
        }

        var worst = new WorstRegions(problem);
        var unreachable = worst.Attainable.Beyond(limit);
        var answer = solve(worst, unreachable);
        if (answer is { Status: SolverStatus.Infeasible } or { Status: SolverStatus.Stalled, Gap: >= 1 })
        {
            throw new InvalidOperationException(
                "The optimiser found no plan that meets its own constraints, so no advice is given."
            );
        }

        for (var k = 0; k < links.Length; k++)
        {
            // Twelve digits, so that a floor of 0.3 reads as 0.3 and not as the quotient of two rounded rates.
            var unrestricted = situation.Unrestricted.Contact[links[k]];
            factors[links[k]] = unrestricted > 0 ? Math.Round(answer.Rates.Contact[k] / unrestricted, 12) : 1;
        }

        for (var k = 0; k < regions.Length; k++)
        {
            recovery[regions[k]] = answer.Rates.Recovery[k];
            logVector[regions[k]] = answer.LogVector?[k] ?? 0;
        }

        foreach (var link in closed)
        {
            factors[link] = 0;
        }

        return new Optimum(factors, recovery, logVector, [.. unreachable.Select(k => regions[k])], answer);
    }
}

using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Planning;

/// <summary>Ranks the links, closes those that are worth it, and allocates restrictions on what is left.</summary>
internal static class Planner
{
    /// <param name="network">The regions and their contacts, for the costs.</param>
    /// <param name="unrestricted">The rates with no measure in force.</param>
    /// <param name="susceptible">Today's.</param>
    /// <param name="inScope">By region: whether it may be restricted.</param>
    /// <param name="policy">The goal and the limits on measures.</param>
    /// <param name="firstDay">The day on which the plan starts.</param>
    public static Plan Make(Network network, Rates unrestricted, double[] susceptible, bool[] inScope, PolicySettings policy, DateOnly firstDay)
    {
        var limit = policy.MaxGrowthOn(firstDay);
        var removal = new LinkRemovalProblem(network.Links, unrestricted.ReproductionMatrix(susceptible), policy.LinkBudget, policy.KeepConnected);
        var ranking = LinkRemoval.Solve(removal, policy.LinkMethodFor(network.Links), policy.LinkStep ?? Math.Max(1, policy.LinkBudget));
        var (closed, closingCost) = Closures.Choose(network, unrestricted, susceptible, inScope, ranking, policy, limit);

        var levers = new Levers(network, unrestricted, susceptible, inScope, closed, policy);
        var (answer, unreachable) = levers.Regions.Length == 0 ? (null, []) : Allocate(levers.Problem, policy, limit, closingCost);
        var factors = answer is null ? network.Links.Filled(1) : levers.Factors(answer.Rates);
        closed.ForEach(link => factors[link] = 0);
        return new Plan
        {
            Factors = factors,
            Rates = unrestricted.Times(factors) with { Recovery = levers.Over(unrestricted.Recovery, answer?.Rates.Recovery) },
            InScope = inScope,
            Unreachable = [.. unreachable.Select(k => levers.Regions[k])],
            Ranking = ranking,
            Closed = closed,
            MaxGrowth = limit,
            GrowthInScope = answer?.Growth,
            Cost = closingCost + (answer?.Cost ?? 0),
            Status = answer?.Status ?? SolverStatus.Optimal,
            Gap = answer?.Gap ?? 0,
            Iterations = answer?.Iterations ?? 0,
            LogVector = levers.Over(new double[network.RegionCount], answer?.LogVector),
        };
    }

    /// <summary>By region: whether its latest week of cases reaches the trigger.</summary>
    public static bool[] AboveTrigger(Observations observations, IReadOnlyList<Region> regions, PolicySettings policy) =>
        [.. regions.Select((region, i) => observations.Regions[i].WeeklyIncidence(region.Population) >= policy.TriggerIncidence)];

    private static (AllocationResult? Answer, int[] Unreachable) Allocate(AllocationProblem problem, PolicySettings policy, double limit, double spent)
    {
        if (policy.Goal == Goal.MinGrowth)
        {
            // Without a budget for it, recovery must not count toward what a region can reach.
            problem = policy.RecoveryBudget > 0 ? problem : problem with { Recovery = [.. problem.Recovery.Select(lever => lever with { Max = lever.Min })] };
        }

        var worst = new WorstRegions(problem);
        var unreachable = worst.Beyond(limit);
        var answer = policy.Goal == Goal.MinCost ? worst.MinCost(limit, unreachable) : worst.MinGrowth(policy.ContactBudget - spent, policy.RecoveryBudget);
        return answer is { Status: SolverStatus.Infeasible } or { Status: SolverStatus.Stalled, Gap: >= 1 }
            ? throw new InvalidOperationException("The optimiser found no plan that meets its own constraints, so no advice is given.")
            : (answer, unreachable);
    }
}

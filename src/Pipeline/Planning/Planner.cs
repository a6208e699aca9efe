using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Planning;

/// <summary>Ranks the links, closes those that are worth it, allocates restrictions on what is left, and fits them to tiers and holds.</summary>
internal static class Planner
{
    public static Plan Make(Situation fitted, PolicySettings policy)
    {
        var (links, terms, limit) = (fitted.Network.Links, new Terms(fitted.Network, policy), policy.MaxGrowthOn(fitted.FirstDay));
        var removal = new LinkRemovalProblem(links, fitted.Unrestricted.ReproductionMatrix(fitted.Susceptible), policy.LinkBudget, policy.KeepConnected)
        {
            KeptOpen = terms.KeptOpen,
        };
        var ranking = LinkRemoval.Solve(removal, policy.LinkMethodFor(links), policy.LinkStep ?? Math.Max(1, policy.LinkBudget));
        var closed = policy.Levels.Count > 0 ? [] : Closures.Choose(fitted, terms, ranking, policy, limit);

        var situation = fitted.AtQuantile(policy.RateQuantile);
        var optimum = policy.Goal == Goal.MinCost
            ? new Continuous(situation, terms, closed).MinCost(limit)
            : new Continuous(situation, terms, closed, boostRecovery: policy.RecoveryBudget > 0)
                .MinGrowth(policy.ContactBudget - closed.Sum(link => terms.Cost(link, 0)), policy.RecoveryBudget, limit);
        var (factors, tiers, unreachable) = policy.Levels.Count > 0 ? InTiers(situation, terms, policy, optimum, limit) : Held(situation, policy, optimum);

        var rates = fitted.Unrestricted.Times(factors) with { Recovery = optimum.Recovery };
        var recoveryCost = terms.RecoveryCost(fitted.Unrestricted.Recovery, optimum.Recovery);
        return new Plan
        {
            Situation = fitted,
            Factors = factors,
            Rates = rates,
            Levels = [.. Enumerable.Range(0, links.RegionCount).Select(i => tiers?[i] is { } tier and not Ladder.NoTier ? policy.Levels[tier] : null)],
            Since = [.. Enumerable.Range(0, links.RegionCount).Select(i => Holds.Since(fitted, policy, i, factors[links.Self(i)]))],
            Unreachable = unreachable,
            Ranking = ranking,
            Closed = closed,
            MaxGrowth = limit,
            GrowthInScope = optimum.Solver is null ? null : Perron.Radius(links, fitted.ScopedGrowth(rates), optimum.LogVector),
            Cost = terms.ContactCost(factors) + recoveryCost,
            ContinuousCost = terms.ContactCost(optimum.Factors) + recoveryCost,
            Status = optimum.Solver?.Status ?? SolverStatus.Optimal,
            Gap = optimum.Solver?.Gap ?? 0,
            Iterations = optimum.Solver?.Iterations ?? 0,
            LogVector = optimum.LogVector,
        };
    }

    private static (double[] Factors, int[]? Tiers, IReadOnlyList<int> Unreachable) InTiers(
        Situation situation, Terms terms, PolicySettings policy, Optimum optimum, double limit)
    {
        var ladder = new Ladder(situation, terms, policy, optimum.Recovery);
        var (tiers, unreachable) = policy.Goal == Goal.MinCost ? ladder.MinCost(limit) : (ladder.MinGrowth(policy.ContactBudget), optimum.Unreachable);
        return (ladder.Factors(tiers), tiers, unreachable);
    }

    private static (double[] Factors, int[]? Tiers, IReadOnlyList<int> Unreachable) Held(Situation situation, PolicySettings policy, Optimum optimum)
    {
        var links = situation.Network.Links;
        double[] factors = [.. optimum.Factors];
        for (var i = 0; i < links.RegionCount; i++)
        {
            factors[links.Self(i)] = Math.Min(factors[links.Self(i)], Holds.Ceiling(situation, policy, i));
        }

        return (factors, null, optimum.Unreachable);
    }
}

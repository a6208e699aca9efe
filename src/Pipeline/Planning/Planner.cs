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
        var optimum = Optimum(ceilings: null);
        var measures = policy.Levels.Count == 0 ? Held()
            : policy.Goal == Goal.MinCost ? new Ladder(situation, terms, policy).MinCost(limit)
            : new Ladder(situation, terms, policy).MinGrowth(policy.ContactBudget, optimum);

        var solver = (measures as Optimum ?? optimum).Solver;
        var (factors, contactCost) = (measures.Factors, terms.ContactCost(measures.Factors));
        var rates = fitted.Unrestricted.Times(factors) with { Recovery = measures.Recovery };
        return new Plan
        {
            Situation = fitted,
            Factors = factors,
            Rates = rates,
            Levels = measures.Levels ?? new Level?[links.RegionCount],
            Since = [.. Enumerable.Range(0, links.RegionCount).Select(i => Holds.Since(fitted, policy, i, factors[links.Self(i)]))],
            Unreachable = measures.Unreachable,
            Ranking = ranking,
            Closed = closed,
            MaxGrowth = limit,
            GrowthInScope = solver is null ? null : Perron.Radius(links, fitted.ScopedGrowth(rates), optimum.LogVector),
            ContactCost = contactCost,
            Cost = contactCost + terms.RecoveryCost(fitted.Unrestricted.Recovery, measures.Recovery),
            ContinuousCost = terms.ContactCost(optimum.Factors) + terms.RecoveryCost(fitted.Unrestricted.Recovery, optimum.Recovery),
            Status = solver?.Status ?? SolverStatus.Optimal,
            Gap = solver?.Gap ?? 0,
            Iterations = solver?.Iterations ?? 0,
            LogVector = optimum.LogVector,
        };

        Optimum Optimum(double[]? ceilings) => policy.Goal == Goal.MinCost
            ? new Continuous(situation, terms, closed, ceilings: ceilings).MinCost(limit)
            : new Continuous(situation, terms, closed, boostRecovery: policy.RecoveryBudget > 0, ceilings).MinGrowth(
                policy.ContactBudget - closed.Sum(link => terms.Cost(link, 0)) - (ceilings is null ? 0 : terms.ContactCost(ceilings)),
                policy.RecoveryBudget, limit);

        // A hold that binds costs something and helps the neighbours, so the rest is planned again around it.
        Measures Held()
        {
            var ceilings = Holds.Ceilings(situation, policy);
            var best = optimum.Factors.Where((factor, link) => factor > ceilings[link]).Any() ? Optimum(ceilings) : optimum;
            return best with { Factors = [.. best.Factors.Zip(ceilings, Math.Min)] };
        }
    }
}

using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Tests.Fitting;

public sealed class EffectTests
{
    private static readonly Tier[] Ladder = [new("open", 1), new("mild", 0.9), new("strict", 0.5)];

    /// <summary>What those tiers really do: the mild one more than it declares, and the strict one less.</summary>
    private static readonly double[] TrueFactors = [1, 0.75, 0.62];

    [Fact]
    public void Known_effects_of_tiers_are_recovered_within_their_intervals()
    {
        var found = (
            from seed in Enumerable.Range(1, 20)
            let estimate = Cycle.Estimate(UnderTiers(seed))
            from tier in Enumerable.Range(1, 2)
            select (Effect: estimate.EffectOf(Ladder[tier].Factor)!, Truth: TrueFactors[tier])
        ).ToList();

        Assert.All(found, one => Near.Relative(one.Truth, one.Effect.Realised, 0.06));
        Assert.InRange(found.Count(one => one.Effect.Interval.Holds(one.Truth)), 0.8 * found.Count, found.Count);
        Assert.All(found, one => Assert.False(one.Effect.Interval.Holds(one.Effect.Declared)));
    }

    [Fact]
    public void The_plan_chooses_a_tier_by_what_it_really_does()
    {
        // An R of 1.2 needs a factor of 0.79, which the mild tier reaches though it declares 0.9.
        var plan = Cycle.Run(UnderTiers(seed: 1)).Plan;

        Assert.All(plan.Tiers, tier => Assert.Equal(Ladder[1], tier));
        Assert.All(plan.Factors, factor => Assert.Equal(0.9, factor));
        Assert.All(plan.RealisedFactors, factor => Near.Relative(0.75, factor, 0.04));
    }

    [Fact]
    public void Under_partial_compliance_the_plan_declares_a_deeper_cut()
    {
        // A factor f acts as f ^ 0.7.
        var outbreak = Outbreak.Chain(1.5, 1.5) with
        {
            Days = 75,
            Seed = _ => 1e-5,
            Factor = (day, _) => day >= 45 ? Math.Pow(0.7, 0.7) : 1,
        };
        var date = Outbreak.Start.AddDays(45);

        var plan = Cycle.Run(outbreak.Inputs(null, null, new(date, null, 0, 0.7), new(date, null, 1, 0.7))).Plan;

        var followed = outbreak.Rates.Times([.. plan.Factors.Select(factor => Math.Pow(factor, 0.7))]);
        Assert.Equal(0.95, followed.ReproductionNumber(outbreak.Truth().Last.Susceptible), 0.025);
    }

    [Fact]
    public void A_budget_is_for_the_declared_factors()
    {
        var outbreak = Outbreak.Chain(1.5, 1.5) with { Days = 75, Factor = (day, _) => day >= 45 ? 0.6 : 1 };
        var date = Outbreak.Start.AddDays(45);
        var policy = new PolicySettings
        {
            Goal = Goal.MinGrowth,
            ContactBudget = 0.2,
            TriggerIncidence = 0,
        };

        var result = Cycle.Run(outbreak.Inputs(null, policy, new(date, null, 0, 0.7), new(date, null, 1, 0.7)));

        Assert.True(result.Estimate.Effects.Compliance > 1.2);
        Assert.InRange(result.Plan.ContactCost, 0.19, 0.2);
    }

    /// <summary>Four regions that pass through the tiers at different times.</summary>
    private static CycleInputs UnderTiers(int seed)
    {
        static int TierOn(int day, int region) => ((int[])[0, 0, 1, 0, 2, 0, 1, 0, 0])[(day + (3 * region)) / 16];
        var chain = Outbreak.Chain(1.2, 1.2, 1.2, 1.2) with { Days = 120, Seed = _ => 3e-4 };
        var outbreak = chain with { Factor = (day, link) => TrueFactors[TierOn(day, chain.Network.Links.To[link])] };
        var applied =
            from day in Enumerable.Range(0, outbreak.Days)
            from region in Enumerable.Range(0, 4)
            select new AppliedMeasure(Outbreak.Start.AddDays(day), null, region, Ladder[TierOn(day, region)].Factor);
        var inputs = outbreak.Inputs(null, new PolicySettings { Tiers = Ladder, TriggerIncidence = 0 }, [.. applied]);
        return inputs with { Observations = outbreak.NoisyReports(new Random(seed)) };
    }
}

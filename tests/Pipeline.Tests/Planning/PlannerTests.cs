using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Planning;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Tests.Planning;

public sealed class PlannerTests
{
    private static readonly PolicySettings NoClosures = new() { LinkBudget = 0 };

    [Fact]
    public void One_region_is_cut_to_exactly_the_limit()
    {
        // 0.8 + 0.3 f = 0.99, at a cost of (1 / f - 1) / (1 / 0.3 - 1).
        var plan = Make(Outbreak.Chain(1.5), new PolicySettings());
        Assert.Equal(0.19 / 0.3, plan.Factors[0], 1e-7);
        Assert.Equal(((0.3 / 0.19) - 1) / ((1 / 0.3) - 1), plan.Cost, 1e-7);
    }

    [Fact]
    public void A_region_that_cannot_reach_the_limit_does_not_let_the_others_off()
    {
        var outbreak = Outbreak.Chain(4, 1.5, 1.3, 0.7);
        var plan = Make(outbreak, NoClosures);
        Assert.False(plan.GoalMet);
        Assert.Equal([0], plan.Unreachable);
        Assert.Equal(0.3, plan.Factors[0]);
        Assert.InRange(Dense.Radius(plan.Rates.DenseGrowth([1, 1, 1, 1]).SubMatrix(1, 3, 1, 3)), 0.985, 0.99 + 1e-7);
        Assert.Equal(1, plan.Factors[outbreak.Network.Links.Self(3)]);
    }

    [Fact]
    public void Regions_that_fail_only_together_are_named_too()
    {
        // Alone each is at 0.8 + 0.2 * 3.16 * 0.3 * 0.99 or so, just under the limit; travel that cannot be cut takes
        // them over.
        var plan = Make(Outbreak.Chain(3.16, 3.16), NoClosures with { TravelFloor = 1 });
        Assert.False(plan.GoalMet);
        Assert.Equal([0, 1], plan.Unreachable);
    }

    [Fact]
    public void A_region_under_the_trigger_is_left_alone_and_out_of_the_goal()
    {
        var outbreak = Outbreak.Chain(4, 1.5);
        var plan = Make(outbreak, new PolicySettings(), [false, true]);
        Assert.True(plan.GoalMet);
        Assert.Equal([1, 1, 1], plan.Factors[..3]);
        Assert.Equal(0.99, plan.Rates.DenseGrowth([1, 1])[1, 1], 1e-7);
    }

    [Fact]
    public void With_every_region_under_the_trigger_nothing_is_restricted() =>
        Assert.All(Make(Outbreak.Chain(2, 2), new PolicySettings(), [false, false]).Factors, factor =>
            Assert.Equal(1, factor)
        );

    [Fact]
    public void What_the_worst_region_cannot_use_goes_to_the_next_worst()
    {
        var outbreak = Outbreak.Chain(6, 1.8, 1.5, 0.6);
        var plan = Make(outbreak, NoClosures with { Goal = Goal.MinGrowth, ContactBudget = 0.35 });
        var growth = plan.Rates.DenseGrowth([1, 1, 1, 1]);
        Assert.Equal(0.3, plan.Factors[0]);
        Assert.Equal(0.35, plan.Cost, 1e-6);
        Assert.Equal(growth[1, 1], growth[2, 2], 0.005);
        Assert.True(growth[1, 1] < 1.02);
        Assert.Equal(1, plan.Factors[outbreak.Network.Links.Self(3)]);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(100, 0.3)]
    public void A_budget_of_nothing_or_of_plenty_gives_the_bound(double budget, double factor)
    {
        var outbreak = Outbreak.Chain(1.8, 1.5);
        var plan = Make(outbreak, new PolicySettings { Goal = Goal.MinGrowth, ContactBudget = budget });
        Assert.All([0, 1], i => Assert.Equal(factor, plan.Factors[outbreak.Network.Links.Self(i)]));
        Assert.True(plan.Cost <= budget);
    }

    [Theory]
    [InlineData(1.5, 0.001, 1)]
    [InlineData(1.5, 0.1, 0)]
    [InlineData(0.9, 0.001, 0)]
    public void A_link_closes_only_if_the_goal_is_unmet_and_it_gains_enough(
        double reproduction,
        double minGain,
        int closed
    )
    {
        var plan = Make(Outbreak.Chain(reproduction, reproduction), new PolicySettings { MinLinkGain = minGain });
        Assert.Equal(closed, plan.Factors.Count(factor => factor == 0));
        Assert.NotEmpty(plan.Ranking.Removed);
        Assert.True(plan.GoalMet);
    }

    [Theory]
    [InlineData(1, 0.05, false)]
    [InlineData(1, 1, false)]
    [InlineData(0.001, 0.05, true)]
    public void Without_a_stated_gain_a_link_closes_only_where_that_saves_something(
        double travelCost,
        double travelFloor,
        bool closes
    )
    {
        var outbreak = Outbreak.Chain(1.5, 1.5);
        var policy = new PolicySettings { TravelCost = travelCost, TravelFloor = travelFloor };

        var plan = Make(outbreak, policy);

        Assert.Equal(closes, plan.Closed.Count > 0);
        Assert.InRange(plan.Cost, 0, Make(outbreak, policy with { LinkBudget = 0 }).Cost);
    }

    [Fact]
    public void The_limit_is_the_one_for_the_plans_first_day()
    {
        var policy = new PolicySettings
        {
            MaxGrowth =
            [
                new(Outbreak.Start.AddDays(-9), 1.02),
                new(Outbreak.Start, 0.95),
                new(Outbreak.Start.AddDays(1), 0.9),
            ],
        };
        Assert.Equal(0.15 / 0.3, Make(Outbreak.Chain(1.5), policy).Factors[0], 1e-7);
    }

    [Fact]
    public void A_recovery_boost_takes_over_part_of_the_work()
    {
        var plain = Make(Outbreak.Chain(2.8), NoClosures);
        var boosted = Make(Outbreak.Chain(2.8), NoClosures with { RecoveryBoost = 2 });
        Assert.True(boosted.Rates.Recovery[0] > 0.21 && boosted.Cost < plain.Cost);
        Assert.Equal(0.99, 1 - boosted.Rates.Recovery[0] + (0.56 * boosted.Factors[0]), 1e-7);
    }

    private static Plan Make(Outbreak outbreak, PolicySettings policy, bool[]? inScope = null)
    {
        IReadOnlyList<Region> regions = outbreak.Network.Regions;
        return Planner.Make(
            new Situation(
                outbreak.Network,
                outbreak.Rates,
                [.. regions.Select(_ => 1.0)],
                inScope ?? [.. regions.Select(_ => true)],
                Outbreak.Start
            ),
            policy
        );
    }
}

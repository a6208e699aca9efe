using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Planning;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Worker.Tests.Ceilings;

public sealed class TravelPriceTests
{
    private static readonly Network Pair = MixingPrior.Build(
        [new Region("A", 1e6), new Region("B", 3e6)],
        [new Trip(0, 1, 50_000)]
    );
    private static readonly int Home = Pair.Links.Self(0);
    private static readonly int Inward = Pair.Links.Find(1, 0);

    [Theory]
    [InlineData(1, 0.05)]
    [InlineData(1, 0.5)]
    [InlineData(3, 0.05)]
    public void A_contact_lost_on_a_link_costs_what_one_at_home_does_times_the_travel_cost(double cost, double floor)
    {
        var levers = new PolicyLevers(Pair, new PolicySettings { TravelCost = cost, TravelFloor = floor });

        Near.Relative(
            cost * levers.Cost(Home, 0.6) / Pair.Mixing[Home],
            levers.Cost(Inward, 0.6) / Pair.Mixing[Inward],
            1e-12
        );
        Assert.True(levers.Cost(Inward, 0) >= levers.Cost(Inward, floor) * (1 - 1e-12));
    }

    [Fact]
    public void A_link_that_may_not_be_cut_is_not_free_to_close() =>
        Assert.Equal(
            new PolicyLevers(Pair, new PolicySettings()).Cost(Inward, 0),
            new PolicyLevers(Pair, new PolicySettings { TravelFloor = 1 }).Cost(Inward, 0)
        );

    [Fact]
    public void The_manuals_value_gives_the_prices_of_the_first_release()
    {
        var levers = new PolicyLevers(Pair, new PolicySettings { TravelCost = 0.122807 });

        var weight = 0.25 * Pair.Mixing[Inward];
        Near.Relative(weight * ((1 / 0.4) - 1) / ((1 / 0.05) - 1), levers.Cost(Inward, 0.4), 1e-6);
        Near.Relative(weight, levers.Cost(Inward, 0), 1e-6);
    }

    [SkippableFact]
    public async Task Italy_cuts_travel_by_at_most_twice_as_much_as_contacts()
    {
        using var scratch = new Scratch();

        var advice = await Cycles.ComputeAsync(Checkout.RealData("italy/epinet.yaml"), new DateOnly(2021, 3, 1));

        var cuts = advice
            .WriteTo(scratch)
            .Table("measures.csv")
            .ToLookup(row => row["from"] == row["to"], row => 1 - row.Number("factor"));
        Assert.InRange(cuts[false].Average(), 0.001, 2 * cuts[true].Average());
    }
}

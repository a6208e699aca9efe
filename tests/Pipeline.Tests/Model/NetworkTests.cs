using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Tests.Model;

public sealed class NetworkTests
{
    private static readonly Region[] Three = [new("A", 1000), new("B", 10_000), new("C", 100)];

    [Fact]
    public void Mixing_counts_trips_both_ways_and_caps_the_share_away()
    {
        var network = MixingPrior.Build(
            Three,
            [new(0, 1, 30), new(1, 0, 70), new(2, 1, 400), new(0, 0, 999)],
            awayShare: 0.5
        );
        var mixing = network.Links.ToDense(network.Mixing);
        double[] expected = [0.95, 0.05, 0, 0.005, 0.975, 0.02, 0, 0.5, 0.5];
        Assert.All(expected.Zip(mixing.ToRowMajorArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
        Assert.Equal(MixingSource.Trips, network.Source);
    }

    [Fact]
    public void Without_trips_near_regions_mix_more_than_far_ones()
    {
        var network = MixingPrior.Build(
            [new("A", 1e6, null, new(45, 0)), new("B", 1e6, null, new(46, 0)), new("C", 1e6, null, new(55, 0))],
            null
        );
        Assert.Equal(MixingSource.Gravity, network.Source);
        Assert.True(network.Mixing[network.Links.Find(1, 0)] > 2 * network.Mixing[network.Links.Find(2, 0)]);
    }

    [Fact]
    public void Without_coordinates_the_network_stays_sparse()
    {
        var network = MixingPrior.Build([.. Enumerable.Range(1, 500).Select(i => new Region($"R{i}", 1000 * i))], null);
        Assert.Equal(MixingSource.Population, network.Source);
        Assert.InRange(network.Links.LinkCount, 1000, 20 * 500);
    }

    [Fact]
    public void Rome_is_477_kilometres_from_Milan() =>
        Assert.Equal(477, new Coordinates(41.9028, 12.4964).KilometresTo(new Coordinates(45.4642, 9.19)), 1.0);

    [Fact]
    public void A_measure_holds_until_a_later_one_for_its_pair()
    {
        var links = Matrices.Complete(2);
        var day = Outbreak.Start;
        var applied = new AppliedMeasures(
            links,
            [new(day.AddDays(3), 1, 0, 1), new(day.AddDays(1), 0, 0, 0.7, 0.25), new(day.AddDays(1), null, 0, 0.5)]
        );
        Assert.Equal(
            [
                [1, 1, 1, 1],
                [0.7, 0.5, 1, 1],
                [0.7, 0.5, 1, 1],
                [0.7, 1, 1, 1],
            ],
            applied.Factors(day, 4)
        );
        Assert.Equal(
            [
                [0.2, 0.2],
                [0.25, 0.2],
                [0.25, 0.2],
            ],
            applied.RecoveryRates([0.2, 0.2], day, 3)
        );
    }
}

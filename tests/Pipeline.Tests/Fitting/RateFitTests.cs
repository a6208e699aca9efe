using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Tests.Fitting;

public sealed class RateFitTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Given_the_true_states_the_free_fit_returns_the_true_rates(int seed)
    {
        // Rates that have nothing to do with the mixing prior, and a link that exists but carries nothing.
        var (random, chain) = (new Random(seed), Outbreak.Chain(1, 1, 1, 1, 1));
        var links = chain.Network.Links;
        var truth = new Rates(
            links,
            [.. Enumerable.Range(0, links.LinkCount).Select(link => link == links.Find(2, 1) ? 0 : random.NextDouble() * (links.IsSelf(link) ? 0.4 : 0.08))],
            [.. Enumerable.Range(0, 5).Select(_ => 0.05 + (0.2 * random.NextDouble()))]);
        var outbreak = chain with { Rates = truth, Days = 70, Seed = region => region % 2 == 0 ? 0.003 : 0 };
        var model = new ModelSettings { SmoothingDays = 1, InfectiousDays = null, MaxPositivity = 1, Fit = FitMethod.Free, FitDays = 100 };
        var history = outbreak.Infer(model);

        var fitted = RateFit.Fit(history with { Trajectory = outbreak.Truth().Through(history.Trajectory.LastDay) }, chain.Network, AppliedMeasures.None(links), model);

        Assert.All(truth.Contact.Zip(fitted.Rates.Contact), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
        Assert.All(truth.Recovery.Zip(fitted.Rates.Recovery), pair => Assert.Equal(pair.First, pair.Second, 0.002 * pair.First));
        Assert.All(Enumerable.Range(0, 3), half => Assert.Equal(truth.Recovery[2 * half], fitted.Rates.Recovery[2 * half], 1e-10));
    }

    [Fact]
    public void The_default_fit_finds_each_regions_rate()
    {
        var outbreak = Outbreak.Chain(1.5, 1.2, 1.35, 0.95) with { Seed = region => region == 3 ? 0.01 : 1e-4 };
        var fitted = Cycle.Estimate(outbreak.Inputs()).Fitted;
        Assert.All(Enumerable.Range(0, 4), i => Near.Relative(outbreak.Rates.TotalInto(i), fitted.Rates.TotalInto(i), 0.03));
        Assert.All(fitted.ReportedRecovery, rate => Assert.Equal(0.2, rate!.Value, 1e-9));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(48)]
    [InlineData(53)]
    [InlineData(58)]
    public void Under_applied_measures_the_fit_is_still_the_unrestricted_rate(int start)
    {
        var outbreak = Outbreak.Chain(1.5, 1.4) with { Factor = (day, _) => day >= start ? 0.55 : 1 };
        var date = Outbreak.Start.AddDays(start);
        var estimate = Cycle.Estimate(outbreak.Inputs(null, null, new(date, null, 0, 0.55), new(date, null, 1, 0.55)));
        for (var i = 0; i < 2; i++)
        {
            Near.Relative(outbreak.Rates.TotalInto(i), estimate.Fitted.Rates.TotalInto(i), 0.015);
            Near.Relative(0.55 * outbreak.Rates.TotalInto(i), estimate.InForce.TotalInto(i), 0.015);

            // A change inside the last smoothing window is blurred, and so partly counted twice.
            Near.Relative(outbreak.Truth().Last.Infected[i], estimate.Today.Infected[i], start == 53 ? 0.08 : 0.05);
        }
    }

    [Fact]
    public void A_region_without_cases_takes_the_common_rate_with_a_wide_interval()
    {
        var inputs = Outbreak.Chain(1.4, 1.4, 1.4).Inputs();
        inputs = inputs with { Network = MixingPrior.Build(inputs.Network.Regions, [new(0, 1, 20_000)]), Applied = null };
        Array.Clear(inputs.Observations.Regions[2].Confirmed);
        var fitted = Cycle.Estimate(inputs).Fitted;
        Near.Relative(0.28, fitted.Rates.TotalInto(2), 0.03);
        Assert.True(fitted.Levels[2].LogDeviation > 3 * fitted.Levels[0].LogDeviation);
    }
}

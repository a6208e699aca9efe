using EpiNet.Pipeline.Simulation;
using EpiNet.Worker.Simulating;
using Xunit.Abstractions;

namespace EpiNet.Worker.Tests.Simulating;

public sealed class HardOutbreakTests(ITestOutputHelper output)
{
    [SkippableFact]
    public async Task Over_ten_seeds_the_loop_stays_near_the_all_seeing_controller()
    {
        var simulations = new List<Simulation>();
        for (var seed = 1; seed <= 10; seed++)
        {
            simulations.Add(await Scenarios.RunAsync(Scenarios.OnGermany("hard-outbreak"), seed));
        }

        double OverAllSeeing(Func<LoopResult, double> figure) =>
            simulations.Sum(one => figure(one[Controller.Epinet]))
            / simulations.Sum(one => figure(one[Controller.AllSeeing]));
        var infections = OverAllSeeing(run => run.Infections);
        var cost = OverAllSeeing(run => run.RealisedCost);
        var error = simulations.Average(one => one[Controller.Epinet].ReproductionError!.Value);
        var coverage = simulations.Average(one => one[Controller.Epinet].ReproductionCoverage!.Value);

        output.WriteLine(
            $"infections {infections:0.00}, cost {cost:0.00}, error of R {error:0.000}, held {coverage:0.00}, advised cost {OverAllSeeing(run => run.TotalCost):0.00}"
        );
        Assert.InRange(infections, 0, 1.35);
        Assert.InRange(cost, 0, 1.05);
        Assert.InRange(error, 0, 0.055);
        Assert.InRange(coverage, 0.85, 0.95);
    }

    [Fact]
    public async Task The_simulator_follows_its_generation_time_variant_and_weekdays()
    {
        var run = (
            await Scenarios.RunAsync(
                Scenarios.FiveCountries(
                    """
                    start: 2021-01-04
                    days: 120
                    outbreak: {reproduction: 1, infected: 0.0001, generation_days: 12, generation_deviation_days: 4, variant: {day: 10, gain: 0.5, scale_days: 1}}
                    testing: {ascertainment: 0.5, weekdays: [2, 1, 1, 1, 1, 1, 0]}
                    control: {start_day: 120}
                    """
                )
            )
        )[Controller.None];

        // For a gamma generation time, R = (1 + r sd^2 / mean) ^ (mean^2 / sd^2).
        var growth = Math.Exp((Math.Pow(1.5 * run.Days[^1].State.Susceptible[0], 1.0 / 9) - 1) * 12 / 16);
        Assert.Equal(growth, run.Days[^1].Growth, 1e-4);
        Assert.Equal(growth, run.Days[^1].State.NewInfections[0] / run.Days[^2].State.NewInfections[0], 5e-4);
        var byWeekday = run.Feed.Regions[0].Confirmed.Index().ToLookup(day => day.Index % 7, day => day.Item);
        Near.Relative(2, byWeekday[0].Take(17).Sum() / byWeekday[1].Sum(), 0.05);
        Assert.Equal(0, byWeekday[6].Sum());
        Assert.All(run.Feed.Regions[0].Tests, tests => Assert.True(double.IsNaN(tests)));
    }
}

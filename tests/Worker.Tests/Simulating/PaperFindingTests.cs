using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Simulation;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Tests.Simulating;

/// <summary>What Hota et al. and Darabi and Siami found, on the five countries.</summary>
public sealed class PaperFindingTests
{
    private const string Outbreak = "outbreak: {reproduction: 1.8, infected: 0.00002}\n";

    [Fact]
    public async Task Larger_budgets_flatten_the_curve()
    {
        var peaks = new List<(double Height, int Day)>();
        foreach (var budget in new[] { 0, 0.05, 0.1, 0.2 })
        {
            var curve = await InfectedAsync(
                Outbreak
                    + $"days: 400\npolicy: {{goal: min-growth, contact_budget: {budget}, "
                    + $"trigger_incidence: 0}}\ncontrol: {{start_day: 14, every_days: 28}}"
            );
            peaks.Add((curve.Max(), curve.IndexOf(curve.Max())));
        }

        Assert.All(peaks.Zip(peaks.Skip(1)), pair =>
            Assert.True(pair.Second.Height < 0.9 * pair.First.Height && pair.Second.Day > pair.First.Day)
        );
    }

    [Fact]
    public async Task Early_withdrawal_brings_a_second_wave()
    {
        const string Controlled = Outbreak + "days: 200\npolicy: {max_growth: 0.95, trigger_incidence: 0}\n";
        var kept = await InfectedAsync(Controlled);
        var withdrawn = await InfectedAsync(Controlled + "control: {withdraw_day: 80}");
        Assert.True(withdrawn[79] < 0.2 * withdrawn[27] && withdrawn[80..].Max() > 10 * withdrawn[27]);
        Assert.True(kept[80..].Max() <= kept[79]);
    }

    [Fact]
    public async Task Late_testing_biases_the_recovered_share_while_the_infected_share_converges()
    {
        const string Paper =
            "outbreak: {reproduction: 1.5, infected: 0.001}\ndays: 100\ncontrol: {start_day: 100}\n"
            + "model: {smoothing_days: 1, testing_bias: {form: constant, value: 10}}\n";
        var early = await ErrorsAsync(0);
        var late = await ErrorsAsync(45);
        Assert.InRange(early.Recovered, -0.005, 0.005);
        Assert.InRange(late.Recovered, -1, -0.05);
        Assert.InRange(late.InfectedAtFirst, -1, -0.5);
        Assert.InRange(late.InfectedAtLast, -0.02, 0.02);

        static async Task<(double Recovered, double InfectedAtFirst, double InfectedAtLast)> ErrorsAsync(int start)
        {
            var run = (
                await Scenarios.RunAsync(
                    Scenarios.FiveCountries(
                        Paper + $"testing: {{start_day: {start}, bias: {{form: constant, value: 10}}}}"
                    )
                )
            )[Controller.Epinet];
            var first = run.Days[Math.Max(0, start - 5)];
            var last = run.Days[^6];
            double Error(LoopDay day) => (run.InferredOn(day.Date)!.Infected[0] / day.State.Infected[0]) - 1;
            return (run.InferredOn(last.Date)!.Recovered(0) - last.State.Recovered(0), Error(first), Error(last));
        }
    }

    [Fact]
    public async Task A_longer_delay_raises_the_SIS_peak_and_brings_pulses()
    {
        var curves = new List<List<double>>();
        foreach (var delay in new[] { 0, 5, 8, 11 })
        {
            curves.Add(
                await InfectedAsync(
                    $"outbreak: {{dynamics: delayed-sis, delay_days: {delay}, "
                        + $"reproduction: 2.3, infectious_days: 10, infected: 0.1}}\n"
                        + "days: 200\ncontrol: {start_day: 200}"
                )
            );
        }

        // Without a delay the share rises steadily to the endemic level, 1 - 1/R.
        Assert.Equal(1 - (1 / 2.3), curves[0].Max(), 1e-6);
        Assert.All(curves.Zip(curves.Skip(1)), pair => Assert.True(pair.Second.Max() > pair.First.Max() + 0.005));
        Assert.True(
            Enumerable.Range(1, 198).Count(day => curves[^1][day] > Math.Max(curves[^1][day - 1], curves[^1][day + 1]))
                >= 3
        );
    }

    [Fact]
    public async Task A_latent_stage_has_the_growth_of_two_stages()
    {
        // The larger root of (g - 1 + 1/4) (g - 1 + 1/5) = (1/4) (1.8/5).
        var run = (
            await Scenarios.RunAsync(
                Scenarios.FiveCountries(
                    "outbreak: {reproduction: 1.8, infected: 1e-9, latent_days: 4}\ndays: 50\ncontrol: {start_day: 50}"
                )
            )
        )[Controller.None];
        var expected = 1 - 0.225 + Math.Sqrt((0.025 * 0.025) + 0.09);
        Assert.Equal(expected, run.Days[0].Growth, 1e-6);
        Assert.Equal(expected, run.Days[^1].State.Infected[0] / run.Days[^2].State.Infected[0], 1e-4);
    }

    [Theory]
    [InlineData(
        "control: {start_day: 5}\n" + Outbreak,
        "line 3: control.start_day: the cycle needs 14 days of reports"
    )]
    [InlineData("outbreak: {reproduction: 2, latent_day: 3}", "The nearest valid key is 'latent_days'")]
    [InlineData("outbreak: {reproduction: 2, delay_days: 3}", "has no effect on the sir dynamics")]
    [InlineData(
        "outbreak: {reproduction: 2, regions: [{region: ES}]}",
        "line 3: outbreak.regions[0].region: 'ES' is not an id"
    )]
    [InlineData("from: {config: a.yaml}", "takes it from the real cycle")]
    public async Task A_wrong_scenario_is_refused(string more, string message)
    {
        var error = await Record.ExceptionAsync(() => Scenarios.RunAsync(Scenarios.FiveCountries(more)));
        Assert.True(error is UsageException or UnusableDataException);
        Assert.Contains(message, error.Message);
    }

    [SkippableFact]
    public async Task A_what_if_carries_on_from_the_real_cycle()
    {
        var config = Checkout.RealData("italy/epinet.yaml");
        var real = (await Cycles.ComputeAsync(config, new DateOnly(2020, 10, 25))).Result;
        var simulation = await Scenarios.RunAsync($"from: {{config: \"{config}\", as_of: 2020-10-25}}\ndays: 42");
        var free = simulation[Controller.None];
        var advised = simulation[Controller.Epinet];
        Assert.Equal(new DateOnly(2020, 10, 26), free.Days[0].Date);
        Assert.Equal(real.Spread.Growth.Current, free.Days[0].Growth, 1e-9);
        Near.Relative(real.Plan.Cost, advised.Days[0].Cost, 0.03);
        Assert.InRange(advised.Infections / free.Infections, 0, 0.5);
        Assert.True(
            advised.Overall(advised.Days[^1].State.Infected) < advised.Overall(advised.Days[^8].State.Infected)
        );
    }

    private static async Task<List<double>> InfectedAsync(string more)
    {
        var run = (await Scenarios.RunAsync(Scenarios.FiveCountries(more)))[Controller.Epinet];
        return [.. run.Days.Select(day => run.Overall(day.State.Infected))];
    }
}

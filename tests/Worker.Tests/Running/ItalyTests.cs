using EpiNet.Ingest;
using EpiNet.Pipeline;
using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Scoring;
using EpiNet.Worker.Advising;
using MathNet.Numerics.Statistics;

namespace EpiNet.Worker.Tests.Running;

/// <summary>The whole cycle on Italy's real feed.</summary>
public sealed class ItalyTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static string Config => Checkout.RealData("italy/epinet.yaml");

    [SkippableTheory]
    [InlineData(10, 25, 1.25, 1.8)]
    [InlineData(12, 5, 0.5, 0.999)]
    public async Task The_median_R_follows_the_second_wave(int month, int day, double least, double most)
    {
        var regions = (await Cycles.ComputeAsync(Config, new DateOnly(2020, month, day)))
            .WriteTo(scratch)
            .Table("regions.csv");
        Assert.InRange(regions.Select(row => row.Number("reproduction_number")).Median(), least, most);
    }

    [SkippableFact]
    public async Task The_published_files_alone_give_the_goal() =>
        Assert.Equal(
            0.99,
            Dense.Radius(
                (await Cycles.ComputeAsync(Config, new DateOnly(2020, 10, 25))).WriteTo(scratch).PlannedGrowth()
            ),
            1e-6
        );

    [SkippableFact]
    public async Task The_top_links_are_steady_and_the_first_is_the_most_sensitive()
    {
        var tops = new List<(string, string)[]>();
        for (var day = 18; day <= 30; day++)
        {
            var folder = (await Cycles.ComputeAsync(Config, new DateOnly(2020, 10, day))).WriteTo(scratch);
            var regions = folder.Table("regions.csv");
            tops.Add([
                .. folder
                    .Table("links.csv")
                    .Where(row => row["removal_rank"] != "")
                    .OrderBy(row => row.Number("removal_rank"))
                    .Select(row => (row["from"], row["to"])),
            ]);
            var (from, to) = Dense.MostSensitive(
                folder.Infection(underPlan: false).MapIndexed((i, _, rate) => rate / regions[i].Number("recovery_rate"))
            );

            // The two directions of a border matter exactly alike.
            Assert.Contains((regions[from]["region"], regions[to]["region"]), tops[^1][..2]);
            Assert.Equal(10, tops[^1].Length);
        }

        Assert.InRange(tops.Zip(tops.Skip(1), (before, after) => before.Intersect(after).Count()).Average(), 8, 10);
    }

    [SkippableFact]
    public async Task Every_date_gives_a_sound_result()
    {
        var (jurisdiction, files) = await Cycles.FetchAsync(Config);
        using var _ = files;
        var intake = new Intake(jurisdiction.Ingest, files, through: null);
        for (var date = new DateOnly(2020, 3, 15); date <= new DateOnly(2021, 7, 1); date = date.AddDays(1))
        {
            var result = Cycle.Run(jurisdiction.Inputs(intake.AsOf(date)));
            Assert.Equal((date, SolverStatus.Optimal), (result.AsOf, result.Plan.Status));
            Assert.True(
                result.Estimate.States.States.All(state => state.Susceptible.Zip(state.Infected).All(InSimplex)),
                $"{date:O}"
            );
            double[] figures =
            [
                result.Plan.Cost,
                result.Spread.Growth.Recommended,
                result.Spread.Reproduction.Current,
                .. result.Plan.Factors,
                .. result.InfectionsAverted,
                .. result.Estimate.Unrestricted.Contact,
                .. QuantileForecast.In(result.Forecast).SelectMany(one => one.Quantiles),
                .. result.Regions.SelectMany(
                    (_, i) =>
                        new[]
                        {
                            result.Estimate.Reproduction(i).Interval.High,
                            result.Estimate.Intervals(i)[^1].Infected.High,
                        }
                ),
            ];
            Assert.True(figures.All(figure => double.IsFinite(figure) && figure >= 0), $"{date:O}");
        }

        static bool InSimplex((double Susceptible, double Infected) shares) =>
            shares is { Susceptible: > 0, Infected: >= 0 } && shares.Susceptible + shares.Infected <= 1 + 1e-12;
    }

    [SkippableTheory]
    [InlineData(
        "{smoothing_days: 1, infectious_days: from-recoveries, fit: free, "
            + "max_positivity: 1, testing_bias: {form: coverage, value: 1, exponent: 1}}"
    )]
    [InlineData("{fit: free, testing_bias: {form: constant, value: 10}}")]
    [InlineData("{infectious_days: from-recoveries, testing_bias: {form: capacity, value: 100000}}")]
    public async Task The_papers_settings_give_results_too(string model)
    {
        var (jurisdiction, files) = await Cycles.FetchAsync(Config);
        using var _ = files;
        jurisdiction = Worker.Configuration.ConfigurationFile.Parse(
            new("italy", _ => null),
            $"{jurisdiction.Text}\nmodel: {model}",
            "."
        );
        for (var date = new DateOnly(2020, 3, 15); date <= new DateOnly(2021, 7, 1); date = date.AddDays(56))
        {
            var advice = Advice.On(Basis.Compute(jurisdiction, files, date));
            Assert.Equal(SolverStatus.Optimal, advice.Result.Plan.Status);
            Assert.Equal(
                advice.Result.Spread.Growth.Recommended,
                Dense.Radius(advice.WriteTo(scratch).PlannedGrowth()),
                1e-6
            );
        }
    }

    public void Dispose() => scratch.Dispose();
}

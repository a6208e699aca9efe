using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Xunit.Abstractions;
using static EpiNet.EndToEnd.Tests.EpiNetProcess;

namespace EpiNet.EndToEnd.Tests;

public sealed class LoopTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>
    /// An operator's loop, with an outbreak and an observer of its own: append to the feed, run, copy the measures into
    /// the applied folder.
    /// </summary>
    [SkippableFact]
    public async Task An_outside_script_controls_an_outbreak_in_Germany()
    {
        var regionsFile = Checkout.RealData("germany/regions.csv");
        var mobilityFile = Checkout.RealData("germany/mobility.csv");
        var config = scratch.Write(
            "loop.yaml",
            $$"""
            name: loop
            regions: {source: "{{regionsFile}}"}
            mobility: {source: "{{mobilityFile}}"}
            applied: {source: applied/*.csv}
            feeds: [{source: feed.csv, counts: daily}]
            """
        );
        var regions = PublishedFolder.ReadCsv(regionsFile);
        var random = new Random(1);
        var ids = regions.Select(row => row["region"]).ToList();
        var people = regions.Select(row => row.Number("population")).ToList();
        var trips = Dense.Of(
            16,
            PublishedFolder
                .ReadCsv(mobilityFile)
                .Select(row => (ids.IndexOf(row["origin"]), ids.IndexOf(row["destination"]), row.Number("trips")))
        );
        var mixing = (trips + trips.Transpose()).MapIndexed((i, _, both) => 0.33 * both / people[i]);
        mixing.SetDiagonal(1 - mixing.RowSums());
        var rates =
            Matrix<double>.Build.DenseDiagonal(16, 16, _ => 0.2 * (1.25 + (0.4 * random.NextDouble()))) * mixing;

        var infected = Vector<double>.Build.Dense(16, 3e-4);
        var factors = Matrix<double>.Build.Dense(16, 16, 1);
        var susceptible = 1 - infected;
        var infections = new List<Vector<double>>();
        var feed = new StringBuilder("date,region,tests,confirmed\n");
        var growth = new List<double>();
        var cost = 0.0;
        var leastCost = 0.0;
        for (var day = 0; day < 112; day++)
        {
            if (day >= 28 && day % 7 == 0)
            {
                scratch.Write("feed.csv", feed.ToString());
                await SucceedAsync(scratch, "run", "--config", config);
                var measures = scratch.Write(
                    $"applied/{day:000}.csv",
                    File.ReadAllText(scratch["out/loop/latest/measures.csv"])
                );
                PublishedFolder
                    .ReadCsv(measures)
                    .ForEach(row => factors[ids.IndexOf(row["to"]), ids.IndexOf(row["from"])] = row.Number("factor"));
                cost += new PublishedFolder(scratch["out/loop/latest"]).Recommendation.GetProperty("cost").GetDouble();
                leastCost += await AllSeeingCostAsync(
                    rates,
                    susceptible,
                    mixing.MapIndexed((i, _, share) => share * people[i] / people.Sum())
                );
            }

            var spread = Matrix<double>.Build.DenseOfDiagonalVector(susceptible) * rates.PointwiseMultiply(factors);
            growth.AddRange(day >= 28 ? [0.8 + Dense.Radius(spread)] : []);
            infections.Add(spread * infected);
            susceptible = susceptible - infections[^1];
            infected = (0.8 * infected) + infections[^1];
            for (var i = 0; i < 16; i++)
            {
                var tests = (int)(0.003 * people[i]);
                var share = day < 5 ? 0 : infections[day - 5][i];
                var odds = 9 * Math.Sqrt(people[i] / tests) * share / (1 - share);
                feed.Append(
                    FormattableString.Invariant(
                        $"{SmallOutbreak.FirstDay.AddDays(day):O},{ids[i]},{tests},{Binomial.Sample(random, odds / (1 + odds), tests)}\n"
                    )
                );
            }
        }

        output.WriteLine(
            $"In decline on {growth.Average(ratio => ratio <= 1 ? 1 : 0):0%} of days, "
                + $"at {cost / leastCost:0.000} times the least cost."
        );
        Assert.InRange(growth.Average(ratio => ratio <= 1 ? 1 : 0), 0.9, 1);
        Assert.InRange(cost / leastCost, 0.9, 1.1);
    }

    [Fact]
    public async Task A_hold_outlasts_the_process()
    {
        const string Tiers = "levels: [{name: open, factor: 1}, {name: shut, factor: 0.5}], hold_days: 3";
        await SucceedAsync(
            scratch,
            "run",
            "--config",
            SmallOutbreak.Write(scratch, days: 37, more: $"policy: {{{Tiers}}}")
        );
        var levels = new List<string>();
        for (var days = 38; days <= 40; days++)
        {
            await SucceedAsync(
                scratch,
                "run",
                "--config",
                SmallOutbreak.Write(scratch, days, $"policy: {{{Tiers}, max_growth: 1.5}}")
            );
            levels.Add(new PublishedFolder(scratch["out/small/latest"]).Table("regions.csv")[0]["level"]);
        }

        Assert.Equal(["shut", "shut", "open"], levels);
    }

    [Theory]
    [InlineData("five-countries")]
    [InlineData("delayed-sis")]
    public async Task A_shipped_scenario_runs(string name)
    {
        Assert.Contains(
            "All-seeing",
            await SucceedAsync(scratch, "simulate", "--scenario", Checkout.PathTo($"config/scenarios/{name}.yaml"))
        );
        var written = new PublishedFolder(scratch["out"]);
        var infections = written
            .Table("summary.csv")
            .ToDictionary(row => row["controller"], row => row.Number("infections"));
        Assert.True(infections["epinet"] < infections["none"]);
        Assert.Equal(5 * written.Table("costs.csv").Count, written.Table("trajectories.csv").Count);
    }

    public void Dispose() => scratch.Dispose();

    private async Task<double> AllSeeingCostAsync(
        Matrix<double> rates,
        Vector<double> susceptible,
        Matrix<double> weights
    )
    {
        var problem = System.Text.Json.JsonSerializer.Serialize(
            new
            {
                problem = "min-cost",
                max_growth = 0.99,
                regions = susceptible.Select(
                    (share, i) =>
                        new
                        {
                            id = $"{i}",
                            susceptible = share,
                            recovery_min = 0.2,
                            recovery_max = 0.2,
                            weight = 1,
                        }
                ),
                links = rates
                    .EnumerateIndexed()
                    .Select(link => new
                    {
                        from = $"{link.Item2}",
                        to = $"{link.Item1}",
                        rate_min = link.Item3 * (link.Item1 == link.Item2 ? 0.3 : 0.05),
                        rate_max = link.Item3,
                        weight = weights[link.Item1, link.Item2],
                    }),
            }
        );
        return System.Text.Json.Nodes.JsonNode.Parse(
            await SucceedAsync(scratch, "solve", scratch.Write("truth.json", problem))
        )!["cost"]!.GetValue<double>();
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using Xunit.Abstractions;

namespace EpiNet.Worker.Tests.Solving;

/// <summary>
/// The papers' studies on our data. Each prints the figures that the manual quotes, and asserts the paper's finding.
/// </summary>
public sealed class StudyTests(ITestOutputHelper output)
{
    [SkippableFact]
    public async Task Liu_sensitivity_beats_chance_on_Germany_at_every_step_size()
    {
        // Liu takes the reported cases as the state: no delay, no smoothing and nobody missed.
        var (jurisdiction, files) = await Cycles.FetchAsync(Checkout.RealData("germany/epinet.yaml"));
        using var _ = files;
        const string Model =
            "model: {fit: joint, fit_days: 25, infectious_days: from-recoveries, "
            + "smoothing_days: 1, delay_days: 0, ascertainment: 1}";
        var literal = ConfigurationFile.Parse(new YamlFile("germany", _ => null), $"{jurisdiction.Text}\n{Model}", ".");

        // The fit changes much with a day's data, so the paper's window is taken with its neighbours.
        var leads = new List<double[]>();
        foreach (var day in Enumerable.Range(15, 7).Select(day => new DateOnly(2020, 4, day)))
        {
            var problem = LinkRemovalOn(Advice.On(Basis.Compute(literal, files, day)).Result.Estimate.Unrestricted);
            var whole = problem.Solve("sensitivity");
            output.WriteLine(
                $"{day:O}: {problem.List("links").Count(link => link.Text("from") != link.Text("to"))} links, "
                    + $"R {whole.Number("before"):0.00}, floor {whole.Number("floor"):0.00}"
            );
            foreach (var budget in new[] { 5, 10, 40 })
            {
                problem["budget"] = budget;
                double[] bySteps =
                [
                    .. new[] { 1, 2, 5, 10 }.Select(step => problem.Solve("sensitivity", step).Number("after")),
                ];
                var chance = Enumerable
                    .Range(0, 20)
                    .Average(seed => problem.Solve("random", seed: seed).Number("after"));
                output.WriteLine(
                    $"  {budget} removed: "
                        + $"steps {string.Join(", ", bySteps.Select(after => $"{after:0.00}"))}; random {chance:0.00}"
                );
                Assert.True(problem.Solve().Number("after") <= bySteps[0] + 1e-9);

                // Where one state's own rate sets R, or the budget takes every link, chance reaches the floor too.
                Assert.All(bySteps, after =>
                    Assert.True(after < chance - 0.01 || Math.Max(after, chance) < whole.Number("floor") + 1e-9)
                );
                leads.Add([.. bySteps.Select(after => chance - after)]);
            }
        }

        // Ties alone must not pass.
        Assert.All(Enumerable.Range(0, 4), step => Assert.True(leads.Average(lead => lead[step]) > 0.01));

        static JsonNode LinkRemovalOn(Rates rates) =>
            Json(
                new
                {
                    problem = "link-removal",
                    budget = 40,
                    regions = rates.Recovery.Select((recovery, i) => new { id = $"{i}", recovery }),
                    links = rates
                        .Contact.Select(
                            (rate, link) =>
                                new
                                {
                                    from = $"{rates.Links.From[link]}",
                                    to = $"{rates.Links.To[link]}",
                                    rate,
                                }
                        )
                        .Where(link => link.rate >= 0.001),
                }
            );
    }

    [Theory]
    [InlineData("traffic-10")]
    [InlineData("traffic-40")]
    public void Preciado_the_local_heuristic_costs_more_than_the_optimum(string name)
    {
        var extra =
            (Problems.Case(name).Solve("local").Number("cost") / Problems.Case(name).Solve().Number("cost")) - 1;
        output.WriteLine($"{name}: {extra:0%} more");
        Assert.True(extra > 0.1);
    }

    [SkippableFact]
    public void Darabi_each_redesign_of_the_busiest_hubs_wins_on_its_own_measure()
    {
        var flights = PublishedFolder.ReadCsv(Checkout.RealData("us-airports/flights.csv"));
        var hubs = flights
            .SelectMany(
                row => new[] { row["origin"], row["destination"] },
                (row, hub) => (hub, Count: row.Number("count"))
            )
            .GroupBy(end => end.hub)
            .OrderByDescending(hub => hub.Sum(end => end.Count))
            .Take(15)
            .Select(hub => hub.Key)
            .ToList();
        var pairs = flights
            .Select(row =>
                (I: hubs.IndexOf(row["origin"]), J: hubs.IndexOf(row["destination"]), Count: row.Number("count"))
            )
            .Where(row => row.I >= 0 && row.J >= 0)
            .GroupBy(row => (I: Math.Min(row.I, row.J), J: Math.Max(row.I, row.J)))
            .Select(pair => (pair.Key.I, pair.Key.J, Count: pair.Sum(row => row.Count)))
            .ToList();

        // The paper gives only the delay. Weights are scaled to at most 1, and the infection rate so that R is 0.95.
        var busiest = pairs.Max(pair => pair.Count);
        var radius = Dense.Radius(
            Dense.Of(
                15,
                pairs.SelectMany(pair =>
                    new[] { (pair.I, pair.J, pair.Count / busiest), (pair.J, pair.I, pair.Count / busiest) }
                )
            )
        );
        var problem = Json(
            new
            {
                problem = "delayed-traffic",
                delay = 8,
                noise = "model",
                decay = 0.001,
                infection_rate = 0.095 / (radius + 0.5),
                total = pairs.Sum(pair => pair.Count / busiest),
                regions = hubs.Select(id => new
                {
                    id,
                    recovery = 0.1,
                    self_weight = 0.5,
                }),
                links = pairs.Select(pair => new
                {
                    from = hubs[pair.I],
                    to = hubs[pair.J],
                    weight = pair.Count / busiest,
                    min = 0.2 * pair.Count / busiest,
                    max = 1.5 * pair.Count / busiest,
                }),
            }
        );

        var optimal = problem.Solve();
        var robust = problem.Solve("robust");
        output.WriteLine(
            $"{pairs.Count} links. "
                + $"Original {optimal.Number("performance_before"):0.0} / {optimal.Number("worst_case_before"):0.0}, "
                + $"optimal {optimal.Number("performance"):0.0} / {optimal.Number("worst_case"):0.0}, "
                + $"robust {robust.Number("performance"):0.0} / {robust.Number("worst_case"):0.0}"
        );
        Assert.True(
            optimal.Number("performance") < robust.Number("performance")
                && robust.Number("performance") < optimal.Number("performance_before")
        );
        Assert.True(
            robust.Number("worst_case") < optimal.Number("worst_case")
                && optimal.Number("worst_case") < optimal.Number("worst_case_before")
        );
    }

    private static JsonNode Json(object value) => JsonSerializer.SerializeToNode(value)!;
}

using System.Text;
using System.Text.Json.Nodes;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Solving;

namespace EpiNet.Worker.Tests.Solving;

/// <summary>Problems without an interior, and wrong ones. The answers are worked out by hand.</summary>
public sealed class EdgeCaseTests
{
    private const string Cheapest = "'problem': 'min-cost', 'max_growth': 1";

    /// <summary>Regions have recovery fixed at 0.2. A link is from, to, least and most rate.</summary>
    [Theory]
    [InlineData(Cheapest, "A A 0.1 0.4", "optimal", 1, 1 / 3.0)]
    [InlineData(Cheapest, "A A 0.1 0.4, B B 0.1 0.25", "optimal", 1, (1 / 3.0) + (1 / 6.0))]
    [InlineData(Cheapest, "A A 0.1 0.4, B B 0.1 0.15, A B 0.01 5", "optimal", 1, 1 / 3.0)]
    [InlineData(Cheapest, "A B 0.1 0.4, B A 0.1 0.4", "optimal", 1, 2 / 3.0)]
    [InlineData(Cheapest, "A A 0 0, A B 0 0, B B 0.1 0.4", "optimal", 1, 1 / 3.0)]
    [InlineData(Cheapest, "A A 0 0.4", "optimal", 0.8, 0)]
    [InlineData(Cheapest, "A A 0.2 0.4", "optimal", 1, 1)]
    [InlineData(Cheapest, "A A 0.2 0.2, B B 0.1 0.4", "optimal", 1, 1 / 3.0)]
    [InlineData(Cheapest, "A A 0.3 0.3, B B 0.1 0.4", "infeasible", 1.1, 1)]
    [InlineData("'problem': 'min-growth', 'contact_budget': 0, 'recovery_budget': 0", "A A 0.1 0.4", "optimal", 1.2, 0)]
    [InlineData(
        "'problem': 'min-growth', 'contact_budget': 0.5, 'recovery_budget': 3",
        "A A 0.1 0.4",
        "optimal",
        0.96,
        0.5
    )]
    [InlineData(
        "'problem': 'min-growth', 'contact_budget': 1, 'recovery_budget': 0",
        "A A 0.1 0.4, B B 0.1 0.4",
        "optimal",
        0.96,
        1
    )]
    [InlineData("'problem': 'min-growth', 'contact_budget': 1, 'recovery_budget': 0", "A A 0.1 0.4", "optimal", 0.9, 1)]
    public void Allocation(string goal, string links, string status, double growth, double cost)
    {
        var answer = Build(
                goal,
                "'susceptible': 1, 'recovery_min': 0.2, 'recovery_max': 0.2, 'weight': 1",
                links,
                "'rate_min': {0}, 'rate_max': {1}, 'weight': 1"
            )
            .Solve();
        Assert.Equal(status, answer.Text("status"));
        Assert.Equal(growth, answer.Number("growth"), 1e-6);
        Assert.Equal(cost, answer.Number("cost"), 1e-6);
    }

    [Theory]
    [InlineData(3, "A A 2", 2, 0)]
    [InlineData(0, "A B 4, B A 1", 2, 0)]
    [InlineData(3, "A B 4, A A 1", 1, 0)]
    [InlineData(1, "A B 4, B A 1, C D 1.5, D C 1.5", 1.5, 1)]
    [InlineData(9, "A B 4, B A 1, C D 1.5, D C 1.5, A A 0.5, B C 0", 0.5, 2)]
    public void Link_removal(int budget, string links, double after, int removed) =>
        Assert.All(["best", "sensitivity", "distributed"], method =>
        {
            var answer = Build($"'problem': 'link-removal', 'budget': {budget}", "'recovery': 1", links, "'rate': {0}")
                .Solve(method);
            Assert.Equal(after, answer.Number("after"), 1e-9);
            Assert.Equal(removed, answer.List("removed").Count);
        });

    /// <summary>Each region can take 0.09 a day, which is 900 trips.</summary>
    [Theory]
    [InlineData("optimal", "A B 1800", 900)]
    [InlineData("optimal", "A B 500, C D 0", 500)]
    [InlineData("optimal", "A B 2000, A C 2000, A D 2000, A E 2000, F G 10", 450)]
    [InlineData("local", "A B 2000, A C 100, A D 2000", 400)]
    public void Traffic_limits(string method, string links, double first) =>
        Assert.Equal(first, Traffic(0.1, links).Solve(method).List("links")[0].Number("traffic"), 0.05);

    [Fact]
    public void Traffic_limits_name_a_region_that_fails_alone()
    {
        var problem = Traffic(0.1, "A B 100");
        problem["regions"]![1]!["local_rate"] = 0.195;
        var answer = problem.Solve();
        Assert.Equal(("infeasible", "B"), (answer.Text("status"), answer.List("failing_regions").Single().Text("id")));
        Assert.Equal(0.005, answer.Number("decay"), 1e-12);
    }

    /// <summary>A link is from, to, weight, least and most. Without links each region decays at 0.1.</summary>
    [Theory]
    [InlineData("'delay': 0, 'total': 0.5", "A B 0.5 0.5 0.5", "optimal", (0.5 / 0.05) + (0.5 / 0.15))]
    [InlineData("'delay': 0, 'total': 1", "A B 0.95 0 1, C D 0.05 0 1", "optimal", 2 * ((0.5 / 0.05) + (0.5 / 0.15)))]
    [InlineData(
        "'delay': 0, 'total': 1",
        "A B 5 0 9, C D 0 0.5 0.5, E F 0 0 9",
        "optimal",
        (2 * ((0.5 / 0.075) + (0.5 / 0.125))) + (0.5 / 0.05) + (0.5 / 0.15)
    )]
    [InlineData("'delay': 0, 'total': 3", "A B 0.5 0 1, C D 0.5 0 1", "infeasible", 0)]
    [InlineData("'delay': 0, 'total': 2.5", "A B 0.5 0 2, C D 0.5 0 2", "infeasible", 0)]
    [InlineData("'delay': 16, 'total': 0.1", "A B 0.1 0 1, C D 0 0 1", "infeasible", 0)]
    public void Traffic_redesign(string settings, string links, string status, double performance)
    {
        var answer = Build(
                $"'problem': 'delayed-traffic', 'noise': 'model', 'decay': 0.001, 'infection_rate': 0.1, {settings}",
                "'recovery': 0.1, 'self_weight': 0",
                links,
                "'weight': {0}, 'min': {1}, 'max': {2}"
            )
            .Solve();
        Assert.Equal(status, answer.Text("status"));
        Assert.Equal(performance, answer["performance"]?.GetValue<double>() ?? 0, 1e-5);
    }

    [Theory]
    [InlineData("min-cost-five-countries", "\"max_growth\":0.99", "\"max_grwth\":0.99", "max_growth: is missing")]
    [InlineData("min-cost-five-countries", "min-cost", "cheapest", "problem: \"cheapest\" is not one of")]
    [InlineData("min-cost-five-countries", "0.98", "1.5", "regions[4].susceptible: 1.5 is not a number from 0 to 1")]
    [InlineData("min-cost-five-countries", "0.98", "\"most\"", "regions[4].susceptible")]
    [InlineData("min-cost-five-countries", "0.98", "1e999", "regions[4].susceptible")]
    [InlineData(
        "min-cost-five-countries",
        "\"rate_min\":0.02",
        "\"rate_min\":0.5",
        "links[0].rate_min: 0.5 is above rate_max"
    )]
    [InlineData(
        "min-cost-five-countries",
        "\"from\":\"FR\",\"to\":\"FR\"",
        "\"from\":\"ES\",\"to\":\"FR\"",
        "links[1].from: 'ES' is not a region"
    )]
    [InlineData(
        "min-cost-five-countries",
        "\"from\":\"FR\",\"to\":\"FR\"",
        "\"from\":\"DE\",\"to\":\"DE\"",
        "links[1].to: the link from 'DE' to 'DE' is listed twice"
    )]
    [InlineData("min-cost-five-countries", "\"id\":\"FR\"", "\"id\":\"DE\"", "regions[1].id: 'DE' is listed twice")]
    [InlineData("min-cost-five-countries", "]}", "", "not valid JSON")]
    [InlineData("link-removal-7-1", "\"budget\":4", "\"budget\":-1", "budget: -1 is not a whole number")]
    [InlineData("traffic-10", "146474", "0", "regions[0].population")]
    [InlineData("delayed-traffic-12-testing", "testing", "loud", "noise")]
    public void A_malformed_problem_names_its_field(string name, string text, string replacement, string message)
    {
        var content = File.ReadAllText(Checkout.PathTo($"tests/cases/{name}.json"))
            .Replace(text, replacement, StringComparison.Ordinal);
        Assert.Contains(
            message,
            Assert
                .Throws<UsageException>(() => Problems.Solve(Encoding.UTF8.GetBytes(content), new SolveOptions()))
                .Message
        );
    }

    [Fact]
    public void A_method_of_another_problem_is_refused() =>
        Assert.Contains(
            "optimal, local",
            Assert.Throws<UsageException>(() => Problems.Case("traffic-10").Solve("robust")).Message
        );

    [Fact]
    public void A_file_saved_as_UTF16_is_read() =>
        Assert.Equal(
            "optimal",
            Problems
                .Solve(
                    [
                        .. Encoding.Unicode.Preamble,
                        .. Encoding.Unicode.GetBytes(Problems.Case("traffic-10").ToJsonString()),
                    ],
                    new SolveOptions()
                )
                .Text("status")
        );

    private static JsonNode Traffic(double local, string links) =>
        Build(
            "'problem': 'traffic', 'decay': 0.01",
            $"'population': 1000, 'local_rate': {local}, 'travel_rate': 0.1, 'recovery': 0.2",
            links,
            "'traffic': {0}"
        );

    private static JsonNode Build(string head, string region, string links, string link)
    {
        var parts = links.Split(", ").Select(text => text.Split(' ')).ToList();
        var regions = parts
            .SelectMany(part => part[..2])
            .Distinct()
            .Order()
            .Select(id => $"{{'id': '{id}', {region}}}");
        var listed = parts.Select(part =>
            $"{{'from': '{part[0]}', 'to': '{part[1]}', {string.Format(null, link, [.. part[2..]])}}}"
        );
        return JsonNode.Parse(
            $"{{{head}, 'regions': [{string.Join(',', regions)}], 'links': [{string.Join(',', listed)}]}}".Replace(
                '\'',
                '"'
            )
        )!;
    }
}

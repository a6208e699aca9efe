using System.Text.Json;
using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Tests.Allocation;

/// <summary>Problems that CVXOPT answered.</summary>
public sealed class ReferenceAllocationTests
{
    public static TheoryData<string> Cases => [.. Directory.GetFiles(Checkout.PathTo("tests/cases"), "min-*.json").Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_answer_matches(string name)
    {
        var (input, expected) = (Read(name), Read("expected").GetProperty(name));
        var problem = Problem(input);
        var result = name.StartsWith("min-cost", StringComparison.Ordinal)
            ? Allocator.MinCost(problem, Number(input, "max_growth"))
            : Allocator.MinGrowth(problem, Number(input, "contact_budget"), Number(input, "recovery_budget"));

        Assert.Equal(expected.GetProperty("status").GetString(), result.Status.ToString(), ignoreCase: true);
        Near.Relative(Number(expected, "growth"), result.Growth, 1e-5);
        Near.Relative(Number(expected, "growth"), Dense.Radius(result.Rates.DenseGrowth(problem.Susceptible)), 1e-5);
        if (expected.TryGetProperty("cost", out var cost))
        {
            Near.Relative(cost.GetDouble(), result.Cost, 1e-5);
        }
    }

    private static JsonElement Read(string name) => JsonDocument.Parse(File.ReadAllText(Checkout.PathTo($"tests/cases/{name}.json"))).RootElement;

    private static double Number(JsonElement element, string name) => element.GetProperty(name).GetDouble();

    private static AllocationProblem Problem(JsonElement input)
    {
        var regions = input.GetProperty("regions").EnumerateArray().ToList();
        int Index(JsonElement link, string end) => regions.FindIndex(region => region.GetProperty("id").GetString() == link.GetProperty(end).GetString());
        var given = input.GetProperty("links").EnumerateArray().ToDictionary(link => (Index(link, "from"), Index(link, "to")));
        var links = LinkPattern.Create(regions.Count, given.Keys);
        return new AllocationProblem(
            links,
            [.. regions.Select(region => Number(region, "susceptible"))],
            [.. links.From.Zip(links.To).Select(pair => given[pair]).Select(link => new Lever(Number(link, "rate_min"), Number(link, "rate_max"), Number(link, "weight")))],
            [.. regions.Select(region => new Lever(Number(region, "recovery_min"), Number(region, "recovery_max"), Number(region, "weight")))]);
    }
}

using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Worker.Tests.Solving;

/// <summary>
/// Problems answered by CVXOPT, SciPy and exhaustive search. Each answer is also checked against its own problem.
/// </summary>
public sealed class ReferenceCaseTests
{
    private const double Tolerance = 1e-5;

    public static TheoryData<string> Allocations => Problems.Named("min-");

    public static TheoryData<string> Removals => Problems.Named("link-removal");

    public static TheoryData<string> Limits => Problems.Named("traffic");

    public static TheoryData<string> Redesigns => Problems.Named("delayed-traffic");

    [Theory]
    [MemberData(nameof(Allocations))]
    public void Allocation(string name)
    {
        var (problem, expected) = Load(name);
        var answer = problem.Solve();
        var place = problem.Places();
        var regions = problem.List("regions");
        Assert.Equal(expected.Text("status"), answer.Text("status"));
        Near.Relative(expected.Number("growth"), answer.Number("growth"), Tolerance);
        Near.Relative(CostOf(problem, answer), answer.Number("cost"), Tolerance);
        if (expected["cost"] is not null)
        {
            Near.Relative(expected.Number("cost"), answer.Number("cost"), Tolerance);
        }

        Assert.Equal(problem.List("links").Select(Problems.Ends), answer.List("links").Select(Problems.Ends));
        var matrix = Dense.Of(
            place.Count,
            answer
                .List("links")
                .Select(link =>
                    (
                        place[link.Text("to")],
                        place[link.Text("from")],
                        regions[place[link.Text("to")]].Number("susceptible") * link.Number("rate")
                    )
                )
                .Concat(answer.List("regions").Select((region, i) => (i, i, 1 - region.Number("recovery"))))
        );
        Near.Relative(expected.Number("growth"), Dense.Radius(matrix), Tolerance);
    }

    [Theory]
    [MemberData(nameof(Removals))]
    public void Link_removal(string name)
    {
        var (problem, expected) = Load(name);
        var sensitivity = problem.Solve("sensitivity");
        var distributed = problem.Solve("distributed");
        var best = problem.Solve();
        Near.Relative(expected.Number("before"), sensitivity.Number("before"), Tolerance);
        Near.Relative(expected.Number("sensitivity"), sensitivity.Number("after"), Tolerance);
        Assert.Equal(
            sensitivity.List("removed").Select(Problems.Ends),
            distributed.List("removed").Select(Problems.Ends)
        );
        Assert.True(distributed.Number("messages") > distributed.Number("rounds") && distributed.Number("rounds") > 0);
        if (expected["optimum"] is null)
        {
            Assert.True(best.Number("after") <= 0.99 * expected.Number("sensitivity"));
        }
        else
        {
            Near.Relative(expected.Number("optimum"), best.Number("after"), Tolerance);
            Assert.Equal("optimal", best.Text("status"));
        }

        var place = problem.Places();
        var regions = problem.List("regions");
        var removed = best.List("removed").Select(Problems.Ends).ToHashSet();
        var left = Dense.Of(
            place.Count,
            problem
                .List("links")
                .Where(link => !removed.Contains(link.Ends()))
                .Select(link =>
                    (
                        place[link.Text("to")],
                        place[link.Text("from")],
                        link.Number("rate") / regions[place[link.Text("to")]].Number("recovery")
                    )
                )
        );
        Assert.Equal(problem.Number("budget"), removed.Count);
        Near.Relative(Dense.Radius(left), best.Number("after"), 1e-8);
        Assert.True(
            (left.PointwiseSign() + Matrix<double>.Build.DenseIdentity(place.Count))
                .Power(place.Count)
                .ForAll(paths => paths > 0)
        );
    }

    [Theory]
    [MemberData(nameof(Limits))]
    public void Traffic_limits(string name)
    {
        var (problem, expected) = Load(name);
        var place = problem.Places();
        var regions = problem.List("regions");
        foreach (var method in new[] { "optimal", "local" })
        {
            var answer = problem.Solve(method);
            var matrix = Dense.Of(
                place.Count,
                answer
                    .List("links")
                    .SelectMany(
                        link => new[] { link.Ends(), (From: link.Text("to"), To: link.Text("from")) },
                        (link, ends) =>
                            (
                                place[ends.To],
                                place[ends.From],
                                link.Number("traffic")
                                    * regions[place[ends.To]].Number("travel_rate")
                                    / regions[place[ends.To]].Number("population")
                            )
                    )
                    .Concat(
                        regions.Select((region, i) => (i, i, region.Number("local_rate") - region.Number("recovery")))
                    )
            );
            Near.Relative(expected.Number(method), answer.Number("cost"), Tolerance);
            Assert.Equal(-Dense.Radius(matrix), answer.Number("decay"), 1e-10);
            Assert.True(answer.Number("decay") >= problem.Number("decay") - 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Redesigns))]
    public void Traffic_redesign(string name)
    {
        var (problem, expected) = Load(name);
        var optimal = problem.Solve();
        var robust = problem.Solve("robust");
        Near.Relative(expected.Number("optimal"), optimal.Number("performance"), Tolerance);
        Near.Relative(expected.Number("robust"), robust.Number("worst_case"), Tolerance);
        Near.Relative(expected.Number("optimal"), optimal.Number("performance_approximation"), 1e-3);
        Assert.All(expected.List("centrality_before").Zip(robust.List("regions")), pair =>
            Near.Relative(pair.First.GetValue<double>(), pair.Second.Number("centrality_before"), Tolerance)
        );
        Assert.All([optimal, robust], answer =>
        {
            Assert.Equal("optimal", answer.Text("status"));
            Near.Relative(problem.Number("total"), answer.List("links").Sum(link => link.Number("weight")), 1e-9);
            Assert.All(problem.List("links").Zip(answer.List("links")), link =>
                Assert.InRange(link.Second.Number("weight"), link.First.Number("min"), link.First.Number("max"))
            );
        });
    }

    /// <summary>The cost of an answer's rates, by the formula of tests/cases/README.md.</summary>
    private static double CostOf(JsonNode problem, JsonNode answer)
    {
        var contacts = problem
            .List("links")
            .Zip(answer.List("links"), (link, chosen) =>
                Cost(link.Number("weight"), chosen.Number("rate"), link.Number("rate_max"), link.Number("rate_min"))
            );
        var recovery = problem
            .List("regions")
            .Zip(answer.List("regions"), (region, chosen) =>
                Cost(
                    region.Number("weight"),
                    1 - chosen.Number("recovery"),
                    1 - region.Number("recovery_min"),
                    1 - region.Number("recovery_max")
                )
            );
        return contacts.Sum() + recovery.Sum();

        static double Cost(double weight, double value, double free, double dearest) =>
            free == dearest ? 0 : weight * ((1 / value) - (1 / free)) / ((1 / dearest) - (1 / free));
    }

    private static (JsonNode Problem, JsonNode Expected) Load(string name) =>
        (Problems.Case(name), Problems.Case("expected")[name]!);
}

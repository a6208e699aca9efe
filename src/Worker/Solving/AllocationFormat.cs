using EpiNet.Pipeline.Allocation;

namespace EpiNet.Worker.Solving;

/// <summary><c>min-cost</c> and <c>min-growth</c>.</summary>
internal static class AllocationFormat
{
    private enum Method
    {
        Optimal,
    }

    public static Func<Answer> Read(Field file, ProblemKind kind, SolveOptions options)
    {
        options.MethodOf<Method>(file);
        var network = new ProblemNetwork(file, directed: true);
        var (links, place) = network.Sparse();
        var contact = new Lever[links.LinkCount];
        foreach (var link in network.Links)
        {
            var (min, max) = link.Range("rate_min", "rate_max", static (field, name) => field.NonNegative(name));
            contact[place[link.Index]] = new Lever(min, max, link.NonNegative("weight"));
        }

        var problem = new AllocationProblem(
            links,
            [.. network.Regions.Select(region => region.Share("susceptible"))],
            contact,
            [.. network.Regions.Select(Recovery)]
        );
        var limit = kind == ProblemKind.MinCost ? file.Positive("max_growth") : 0;
        var budgets =
            kind == ProblemKind.MinGrowth
                ? (file.NonNegative("contact_budget"), file.NonNegative("recovery_budget"))
                : default;
        return () =>
        {
            var result =
                kind == ProblemKind.MinCost
                    ? Allocator.MinCost(problem, limit)
                    : Allocator.MinGrowth(problem, budgets.Item1, budgets.Item2);
            return new Answer(result.Status, json =>
            {
                json.WriteNumber("growth", result.Growth);
                json.WriteNumber("cost", result.Cost);
                json.WriteNumber("gap", result.Gap);
                json.WriteNumber("iterations", result.Iterations);
                network.WriteLinks(json, "rate", k => result.Rates.Contact[place[k]]);
                network.WriteRegions(json, i => json.WriteNumber("recovery", result.Rates.Recovery[i]));
            });
        };
    }

    private static Lever Recovery(Field region)
    {
        var (min, max) = region.Range("recovery_min", "recovery_max", static (field, name) => field.Share(name));
        return new Lever(min, max, region.NonNegative("weight"));
    }
}

using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Traffic;
using EpiNet.Pipeline.Traffic.Delay;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Solving;

/// <summary><c>traffic</c> and <c>delayed-traffic</c>.</summary>
internal static class TrafficFormats
{
    public static Func<Answer> ReadLimits(Field file, SolveOptions options)
    {
        var method = options.MethodOf<TrafficMethod>(file);
        var network = new ProblemNetwork(file, directed: false);
        var problem = new TrafficProblem(
            [
                .. network.Regions.Select(region => new TrafficRegion(
                    region.Positive("population"),
                    region.NonNegative("local_rate"),
                    region.NonNegative("travel_rate"),
                    region.NonNegative("recovery")
                )),
            ],
            [
                .. network.Links.Zip(network.Ends, (link, ends) =>
                    new Corridor(ends.From, ends.To, link.NonNegative("traffic"))
                ),
            ],
            file.NonNegative("decay")
        );
        return () =>
        {
            var result = TrafficLimits.Solve(problem, method);
            return new Answer(result.Status, json =>
            {
                json.WriteString("method", Choice.Name(method));
                if (result.Failing.Count > 0)
                {
                    json.WriteString(
                        "reason",
                        "even with no travel, infections do not decay fast enough in "
                            + $"{Warning.Listing(result.Failing.Select(i => network.Ids[i]))}"
                    );
                    json.WriteObjects("failing_regions", result.Failing, i => json.WriteString("id", network.Ids[i]));
                }

                json.WriteNumberOrNull("cost", result.Cost);
                json.WriteNumber("decay", result.Decay);
                network.WriteLinks(json, "traffic", k => result.Traffic[k]);
            });
        };
    }

    public static Func<Answer> ReadRedesign(Field file, SolveOptions options)
    {
        var method = options.MethodOf<RedesignMethod>(file);
        var network = new ProblemNetwork(file, directed: false);
        var rate = file.NonNegative("infection_rate");
        var problem = new RedesignProblem(
            [
                .. network.Regions.Select(region =>
                    region.NonNegative("recovery") - (rate * region.NonNegative("self_weight"))
                ),
            ],
            [.. network.Links.Zip(network.Ends, Weighted)],
            rate,
            file.NonNegative("total"),
            file.NonNegative("decay"),
            new NoiseResponse(file.NonNegative("delay"), file.OneOf<Noise>("noise"))
        );
        return problem.TooLarge is { } reason
            ? throw file.Fault("links", $"the redesign is skipped: {reason}")
            : () =>
            {
                var result = Redesign.Solve(problem, method);
                return new Answer(result.Status, json =>
                {
                    json.WriteString("method", Choice.Name(method));
                    if (
                        (
                            result.Reason
                            ?? (
                                result.Before is null
                                    ? "the present weights are not stable, so they have no centrality"
                                    : null
                            )
                        ) is
                        { } why
                    )
                    {
                        json.WriteString("reason", why);
                    }

                    json.WriteNumberOrNull("performance", result.After?.Performance);
                    json.WriteNumberOrNull("performance_approximation", result.After?.Approximation);
                    json.WriteNumberOrNull("worst_case", result.After?.WorstCase);
                    json.WriteNumberOrNull("performance_before", result.Before?.Performance);
                    json.WriteNumberOrNull("worst_case_before", result.Before?.WorstCase);
                    network.WriteLinks(json, "weight", k => result.Weights[k]);
                    network.WriteRegions(json, i =>
                    {
                        json.WriteNumberOrNull("centrality_before", result.Before?.Centrality[i]);
                        json.WriteNumberOrNull("centrality", result.After?.Centrality[i]);
                    });
                });
            };
    }

    private static WeightedLink Weighted(Field link, (int From, int To) ends)
    {
        var (min, max) = link.Range("min", "max", static (field, name) => field.NonNegative(name));
        return new WeightedLink(ends.From, ends.To, link.NonNegative("weight"), min, max);
    }
}

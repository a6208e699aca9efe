using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Links.Distributed;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Solving;

/// <summary><c>link-removal</c>.</summary>
internal static class LinkRemovalFormat
{
    public static Func<Answer> Read(Field file, SolveOptions options)
    {
        var method = options.MethodOf<LinkMethod>(file);
        var network = new ProblemNetwork(file, directed: true);
        var (links, place) = network.Sparse();
        var rates = new Rates(
            links,
            new double[links.LinkCount],
            [.. network.Regions.Select(region => region.Positive("recovery"))]
        );
        Array.ForEach(network.Links, link => rates.Contact[place[link.Index]] = link.NonNegative("rate"));
        var problem = new LinkRemovalProblem(
            links,
            rates.ReproductionMatrix([
                .. network.Regions.Select(region => region.Has("susceptible") ? region.Share("susceptible") : 1),
            ]),
            file.Whole("budget", 0),
            file.Has("keep_connected") && file.Flag("keep_connected")
        );
        var step = options.Step ?? (file.Has("step") ? file.Whole("step", 1) : 1);
        var seed = options.Seed ?? (file.Has("seed") ? file.Whole("seed", 0) : 0);
        if (method == LinkMethod.Distributed && links.LinkCount > DistributedRemoval.MostLinks)
        {
            throw file.Fault(
                "links",
                $"the distributed method runs up to {DistributedRemoval.MostLinks:N0} links. "
                    + "The sensitivity method makes the same choices"
            );
        }

        return () =>
        {
            var ranking = LinkRemoval.Solve(problem, method, step, seed);
            return new Answer(ranking.Status, json =>
            {
                json.WriteString("method", Choice.Name(method));
                json.WriteNumber("before", ranking.Before);
                json.WriteNumber("after", ranking.After);
                json.WriteNumber("floor", ranking.Floor);
                if (ranking.Communication is { } used)
                {
                    json.WriteNumber("rounds", used.Rounds);
                    json.WriteNumber("messages", used.Messages);
                }

                json.WriteObjects("removed", ranking.Removed, removed =>
                {
                    network.WriteEnds(json, links.From[removed.Link], links.To[removed.Link]);
                    json.WriteNumber("after", removed.ReproductionAfter);
                });
            });
        };
    }
}

using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Links;

/// <summary>A reproduction matrix from which links are being removed. Each eigenvector starts from the one before.</summary>
internal sealed class PrunedNetwork
{
    private readonly LinkRemovalProblem problem;
    private readonly double[] values;
    private readonly List<RemovedLink> removed = [];
    private readonly double before;
    private StrongComponents components;
    private PerronVector right;
    private double[]? left;

    public PrunedNetwork(LinkRemovalProblem problem)
    {
        this.problem = problem;
        values = [.. problem.Reproduction];
        components = StrongComponents.Of(problem.Links, values);
        right = Perron.Right(problem.Links, values, components);
        before = right.Radius.Value;
    }

    public int BudgetLeft => problem.Budget - removed.Count;

    public LinkRanking Ranking => new(before, problem.Floor, [.. removed]);

    /// <summary>
    /// The links on a cycle, the most sensitive first: by K[i,j] * left[i] * right[j]. Only the component that sets the radius
    /// matters now; the others follow in the order in which they would.
    /// </summary>
    public IEnumerable<int> BySensitivity()
    {
        var links = problem.Links;
        left = Perron.Left(links, values, components, left).Log;
        var (logLeft, logRight, members, componentOf) = (left, right.Log, components.Members, components.ComponentOf);
        foreach (var component in Enumerable.Range(0, members.Count).OrderByDescending(c => right.Radii[c]).ToList())
        {
            var queue = new PriorityQueue<int, double>(
                from i in members[component]
                from link in Enumerable.Range(links.RowStart[i], links.RowStart[i + 1] - links.RowStart[i])
                where values[link] > 0 && !links.IsSelf(link) && componentOf[links.From[link]] == component
                select (link, -(Math.Log(values[link]) + logLeft[i] + logRight[links.From[link]])));
            while (queue.TryDequeue(out var link, out _))
            {
                yield return link;
            }
        }
    }

    /// <summary>Does nothing, and says so, if the link must stay to keep the network connected.</summary>
    public bool TryRemove(int link)
    {
        var value = values[link];
        values[link] = 0;
        var after = StrongComponents.Of(problem.Links, values);
        if (problem.KeepConnected && after.Count > components.Count)
        {
            values[link] = value;
            return false;
        }

        components = after;
        right = Perron.Right(problem.Links, values, components, right.Log);

        // A removal cannot raise the radius; rounding in the bound could seem to.
        removed.Add(new RemovedLink(link, Math.Min(right.Radius.Value, removed.Count > 0 ? removed[^1].ReproductionAfter : before)));
        return true;
    }
}

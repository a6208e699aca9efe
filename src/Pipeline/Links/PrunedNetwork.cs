using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Links;

/// <summary>
/// A reproduction matrix with some links removed. Its eigenvectors are found when first needed, starting from its
/// parent's.
/// </summary>
internal sealed class PrunedNetwork
{
    private readonly double[] values;
    private readonly StrongComponents components;
    private readonly double[]? rightGuess;
    private readonly double[]? leftGuess;
    private PerronVector? right;
    private double[]? left;

    public PrunedNetwork(LinkRemovalProblem problem)
        : this(problem, problem.Reproduction, [], null) { }

    private PrunedNetwork(
        LinkRemovalProblem problem,
        double[] values,
        IReadOnlyList<int> removed,
        PrunedNetwork? parent
    )
    {
        Problem = problem;
        this.values = values;
        Removed = removed;
        rightGuess = parent?.right?.Log ?? parent?.rightGuess;
        leftGuess = parent?.left ?? parent?.leftGuess;
        components = StrongComponents.Of(problem.Links, values);
    }

    public LinkRemovalProblem Problem { get; }

    public IReadOnlyList<int> Removed { get; }

    public int BudgetLeft => Problem.Budget - Removed.Count;

    public double Radius => Right.Radius.Value;

    private PerronVector Right => right ??= Perron.Right(Problem.Links, values, components, rightGuess);

    /// <summary>Null if the link is kept open, or must stay to keep the network connected.</summary>
    public PrunedNetwork? Without(int link)
    {
        if (Problem.KeptOpen.Contains(link))
        {
            return null;
        }

        double[] rest = [.. values];
        rest[link] = 0;
        var pruned = new PrunedNetwork(Problem, rest, [.. Removed, link], this);
        return Problem.KeepConnected && pruned.components.Count > components.Count ? null : pruned;
    }

    public PrunedNetwork Restoring(IReadOnlyList<int> links)
    {
        double[] more = [.. values];
        foreach (var link in links)
        {
            more[link] = Problem.Reproduction[link];
        }

        return new PrunedNetwork(Problem, more, [.. Removed.Except(links)], this);
    }

    /// <summary>
    /// The links on a cycle, the most sensitive first: by K[i,j] * left[i] * right[j]. Only the component that sets the
    /// radius matters now; the others follow in the order in which they would.
    /// </summary>
    public IEnumerable<int> BySensitivity()
    {
        var links = Problem.Links;
        var members = components.Members;
        left ??= Perron.Left(links, values, components, leftGuess).Log;
        foreach (
            var component in Descending(
                members.Index().Where(c => c.Item.Length > 1).Select(c => (c.Item[0], Math.Log(Right.Radii[c.Index])))
            )
        )
        {
            var scores = new List<(int, double)>();
            foreach (var i in members[components.ComponentOf[component]])
            {
                for (var link = links.RowStart[i]; link < links.RowStart[i + 1]; link++)
                {
                    var origin = links.From[link];
                    if (values[link] > 0 && origin != i && components.ComponentOf[origin] == components.ComponentOf[i])
                    {
                        scores.Add((link, Math.Log(values[link]) + left[i] + Right.Log[origin]));
                    }
                }
            }

            foreach (var link in Descending(scores))
            {
                yield return link;
            }
        }
    }

    /// <summary>Removes links in the given order and notes the radius after each.</summary>
    public LinkRanking Rank(IEnumerable<int> order)
    {
        var network = this;
        var removed = new List<RemovedLink>();
        var radius = Radius;
        foreach (var link in order)
        {
            // A removal cannot raise the radius; rounding in the bound could seem to.
            network = network.Without(link)!;
            removed.Add(new RemovedLink(link, radius = Math.Min(radius, network.Radius)));
        }

        return new LinkRanking(Radius, Problem.Floor, removed);
    }

    /// <summary>Lazily, since usually only the first few of many thousands are wanted.</summary>
    private static IEnumerable<int> Descending(IEnumerable<(int Item, double LogScore)> scores)
    {
        var queue = new PriorityQueue<int, double>(scores.Select(entry => (entry.Item, -entry.LogScore)));
        var tied = new List<(int Item, double Order)>();
        while (queue.Count + tied.Count > 0)
        {
            while (
                queue.TryPeek(out _, out var order)
                && (tied.Count == 0 || order <= tied[0].Order + LinkRemovalProblem.Tie)
            )
            {
                tied.Add((queue.Dequeue(), order));
            }

            var first = tied.MinBy(entry => entry.Item);
            tied.Remove(first);
            yield return first.Item;
        }
    }
}

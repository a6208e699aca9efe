using System.Buffers;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Links;

/// <summary>
/// A reproduction matrix with some links removed. Its eigenvectors are found when first needed, starting from its
/// parent's.
/// </summary>
internal sealed class PrunedNetwork
{
    private readonly StrongComponents components;
    private readonly double[]? rightGuess;
    private readonly double[]? leftGuess;
    private PerronVector? right;
    private double[]? left;

    public PrunedNetwork(LinkRemovalProblem problem)
        : this(problem, [], null) { }

    private PrunedNetwork(LinkRemovalProblem problem, IReadOnlyList<int> removed, PrunedNetwork? parent)
    {
        Problem = problem;

        Removed = removed;
        rightGuess = parent?.right?.Log ?? parent?.rightGuess;
        leftGuess = parent?.left ?? parent?.leftGuess;
        components = OnMatrix(values => StrongComponents.Of(problem.Links, values));
    }

    public LinkRemovalProblem Problem { get; }

    public IReadOnlyList<int> Removed { get; }

    public int BudgetLeft => Problem.Budget - Removed.Count;

    public double Radius => Right.Radius.Value;

    /// <summary>Its vectors, as far as they have been needed.</summary>
    public PerronGuess Guess => new(right?.Log, left);

    private PerronVector Right =>
        right ??= OnMatrix(values => Perron.Right(Problem.Links, values, components, rightGuess));

    /// <summary>Null if the link is kept open, or must stay to keep the network connected.</summary>
    public PrunedNetwork? Without(int link)
    {
        if (Problem.KeptOpen.Contains(link))
        {
            return null;
        }

        var pruned = new PrunedNetwork(Problem, [.. Removed, link], this);
        return Problem.KeepConnected && pruned.components.Count > components.Count ? null : pruned;
    }

    public PrunedNetwork Restoring(IReadOnlyList<int> links) => new(Problem, [.. Removed.Except(links)], this);

    /// <summary>
    /// The links on a cycle, the most sensitive first: by K[i,j] * left[i] * right[j]. Only the component that sets the
    /// radius matters now; the others follow in the order in which they would.
    /// </summary>
    public IEnumerable<int> BySensitivity()
    {
        var members = components.Members;
        left ??= OnMatrix(values => Perron.Left(Problem.Links, values, components, leftGuess).Log);
        foreach (
            var component in Ascending([
                .. members
                    .Index()
                    .Where(c => c.Item.Length > 1)
                    .Select(c => (c.Item[0], -Math.Log(Right.Radii[c.Index]))),
            ])
        )
        {
            var orders = OnMatrix(values => Orders(values, members[components.ComponentOf[component]], left));
            foreach (var link in Ascending(orders))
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

        return new LinkRanking(this, removed);
    }

    /// <summary>Lazily, since usually only the first few of many thousands are wanted.</summary>
    private static IEnumerable<int> Ascending(List<(int Item, double Order)> orders)
    {
        var queue = new PriorityQueue<int, double>(orders);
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

    /// <summary>By link within a component: minus the logarithm of its sensitivity.</summary>
    private List<(int Link, double Order)> Orders(double[] values, int[] members, double[] logLeft)
    {
        var links = Problem.Links;
        var logRight = Right.Log;
        var orders = new List<(int, double)>(members.Sum(i => links.RowStart[i + 1] - links.RowStart[i]));
        foreach (var i in members)
        {
            for (var link = links.RowStart[i]; link < links.RowStart[i + 1]; link++)
            {
                var origin = links.From[link];
                if (values[link] > 0 && origin != i && components.ComponentOf[origin] == components.ComponentOf[i])
                {
                    orders.Add((link, -(Math.Log(values[link]) + logLeft[i] + logRight[origin])));
                }
            }
        }

        return orders;
    }

    /// <summary>A search visits many networks, so each only borrows an array for its matrix.</summary>
    private T OnMatrix<T>(Func<double[], T> use)
    {
        var values = ArrayPool<double>.Shared.Rent(Problem.Links.LinkCount);
        Problem.Reproduction.CopyTo(values, 0);
        foreach (var link in Removed)
        {
            values[link] = 0;
        }

        var result = use(values);
        ArrayPool<double>.Shared.Return(values);
        return result;
    }
}

namespace EpiNet.Pipeline.Links.Distributed;

/// <summary>
/// What an agent knows of one neighbour: the two links between them, and which group the neighbour said it is in.
/// </summary>
/// <param name="id">The neighbour's.</param>
internal sealed class Neighbour(int id)
{
    public int Id => id;

    /// <summary>K on the link from the neighbour. Zero if there is none, or it was removed.</summary>
    public double Inward { get; set; }

    /// <summary>K on the link to the neighbour.</summary>
    public double Outward { get; set; }

    public double Group { get; set; } = Agent.Undecided;

    /// <summary>The score of the link from the neighbour, as a logarithm. NaN when the link is no candidate.</summary>
    public double Score { get; set; } = double.NaN;
}

/// <summary>
/// One region. It holds its own links and nothing else; all it learns of the rest arrives in its inbox, one slot a
/// neighbour.
/// </summary>
internal sealed class Agent(int id, double own, Neighbour[] neighbours)
{
    public const double Undecided = double.NegativeInfinity;

    /// <summary>
    /// Vector entries stop falling here, and such an agent has no say in whether the iteration has settled.
    /// </summary>
    private const double Negligible = 1e-280;

    private double right = 1;
    private double left = 1;

    public int Id => id;

    public Neighbour[] Neighbours => neighbours;

    public (double First, double Second)[] Inbox { get; } = new (double, double)[neighbours.Length];

    /// <summary>Names its strongly connected component.</summary>
    public double Group { get; set; } = Undecided;

    /// <summary>The latest agreed bound on the radius of I + K in its group. Liu's k is one over it.</summary>
    public double Normaliser { get; set; } = 1;

    /// <summary>Liu (14), for the right and the left vector: the larger and the smaller of the two.</summary>
    public (double High, double Low) Ratios { get; private set; }

    public (double Right, double Left) Vectors => (right, left);

    public bool SharesGroup(Neighbour neighbour) => neighbour.Group == Group;

    /// <summary>Liu (13) with K for W. The left vector takes the links the other way.</summary>
    public void Iterate()
    {
        double nextRight = (1 + own) * right;
        double nextLeft = (1 + own) * left;
        for (var k = 0; k < neighbours.Length; k++)
        {
            if (SharesGroup(neighbours[k]))
            {
                nextRight += neighbours[k].Inward * Inbox[k].First;
                nextLeft += neighbours[k].Outward * Inbox[k].Second;
            }
        }

        var byRight = nextRight / right;
        var byLeft = nextLeft / left;
        Ratios = (
            Math.Max(byRight, byLeft),
            Math.Min(right, left) > Negligible ? Math.Min(byRight, byLeft) : double.PositiveInfinity
        );
        right = Math.Max(Negligible, nextRight / Normaliser);
        left = Math.Max(Negligible, nextLeft / Normaliser);
    }

    public void Rescale(double largestRight, double largestLeft)
    {
        right /= largestRight;
        left /= largestLeft;
    }

    /// <summary>Liu (10), once the inbox holds the neighbours' vectors.</summary>
    public void ScoreLinks()
    {
        for (var k = 0; k < neighbours.Length; k++)
        {
            var candidate = SharesGroup(neighbours[k]) && neighbours[k].Inward > 0;
            neighbours[k].Score = candidate
                ? Math.Log(neighbours[k].Inward) + Math.Log(left) + Math.Log(Inbox[k].First)
                : double.NaN;
        }
    }

    public Neighbour? Towards(int other) => Array.Find(neighbours, neighbour => neighbour.Id == other);
}

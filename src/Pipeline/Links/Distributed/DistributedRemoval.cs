using EpiNet.Pipeline.Allocation;

namespace EpiNet.Pipeline.Links.Distributed;

/// <summary>
/// Liu (13) to (17) as a protocol between agents: find the strongly connected groups, iterate to their eigenvectors,
/// and agree on a link by max-consensus. This class only keeps the clock and the budget, and arbitrates between islands
/// that cannot talk.
/// </summary>
internal sealed class DistributedRemoval(LinkRemovalProblem problem)
{
    /// <summary>
    /// Power iteration needs thousands of rounds on real networks, and every link carries a message in each.
    /// </summary>
    public const int MostLinks = 20_000;

    private const int RoundsBetweenChecks = 32;
    private const double Settled = 2e-14;

    /// <summary>If the messages run out, vectors with bounds this close are still good enough to rank by.</summary>
    private const double Usable = 1e-8;
    private const double MessagesAStep = 4e8;

    private readonly Exchange exchange = new(problem);

    public static LinkRanking Rank(PrunedNetwork whole, int stepSize)
    {
        var protocol = new DistributedRemoval(whole.Problem);
        var removed = new List<int>();
        var settled = true;
        for (var before = -1; removed.Count > before && removed.Count < whole.Problem.Budget; )
        {
            before = removed.Count;
            protocol.FindGroups();
            settled &= protocol.FindVectors();
            while (
                removed.Count < whole.Problem.Budget
                && removed.Count - before < stepSize
                && protocol.Agree() is var (from, to)
            )
            {
                if (protocol.TryClose(from, to))
                {
                    removed.Add(whole.Problem.Links.Find(from, to));
                }
            }
        }

        return whole.Rank(removed) with
        {
            Status = settled ? SolverStatus.Feasible : SolverStatus.Stalled,
            Communication = protocol.exchange.Used,
        };
    }

    /// <summary>
    /// The first undecided agent that can reach an agent, and that it can reach, names its group. Repeat for the rest.
    /// </summary>
    private void FindGroups()
    {
        Array.ForEach(exchange.Agents, agent => agent.Group = Agent.Undecided);
        do
        {
            Announce();
            var forward = exchange.MaxConsensus(Bid, (agent, neighbour) =>
                neighbour.Outward > 0 && agent.SharesGroup(neighbour)
            );
            var backward = exchange.MaxConsensus(Bid, (agent, neighbour) =>
                neighbour.Inward > 0 && agent.SharesGroup(neighbour)
            );
            foreach (
                var agent in exchange.Agents.Where(agent =>
                    agent.Group == Agent.Undecided && forward[agent.Id] == backward[agent.Id]
                )
            )
            {
                agent.Group = forward[agent.Id];
            }
        } while (exchange.Agents.Any(agent => agent.Group == Agent.Undecided));
        Announce();

        static double Bid(Agent agent) => agent.Group == Agent.Undecided ? -agent.Id : Agent.Undecided;
    }

    private void Announce()
    {
        exchange.Tell(agent => (agent.Group, 0));
        foreach (var (neighbour, message) in exchange.Agents.SelectMany(agent => agent.Neighbours.Zip(agent.Inbox)))
        {
            neighbour.Group = message.First;
        }
    }

    /// <summary>
    /// Iterates until the largest and smallest ratio in each group, the Collatz-Wielandt bounds, agree.
    /// </summary>
    private bool FindVectors()
    {
        var spread = double.PositiveInfinity;
        var start = exchange.Used.Messages;
        for (
            var rounds = 1;
            spread > Settled && exchange.Used.Messages - start < MessagesAStep;
            rounds = Math.Min(2 * rounds, RoundsBetweenChecks * 8)
        )
        {
            for (var round = 0; round < (spread > 0.1 ? Math.Min(rounds, RoundsBetweenChecks) : rounds); round++)
            {
                exchange.Tell(agent => agent.Vectors);
                Array.ForEach(exchange.Agents, agent => agent.Iterate());
            }

            var high = InGroup(agent => agent.Ratios.High);
            var low = InGroup(agent => -agent.Ratios.Low);
            var right = InGroup(agent => agent.Vectors.Right);
            var left = InGroup(agent => agent.Vectors.Left);
            foreach (var agent in exchange.Agents)
            {
                agent.Normaliser = high[agent.Id];
                agent.Rescale(right[agent.Id], left[agent.Id]);
            }

            spread = Everywhere(agent => 1 + (low[agent.Id] / high[agent.Id]));
        }

        exchange.Tell(agent => agent.Vectors);
        Array.ForEach(exchange.Agents, agent => agent.ScoreLinks());
        return spread <= Usable;
    }

    /// <summary>
    /// Four agreements narrow the candidates: the group with the largest radius, the first such, its best score, the
    /// first such.
    /// </summary>
    private (int From, int To)? Agree()
    {
        var count = exchange.Agents.Length;
        var radius = Everywhere(agent => Best(agent, _ => Math.Log(agent.Normaliser - 1)));
        var group = Everywhere(agent =>
            Math.Log(agent.Normaliser - 1) >= radius - LinkRemovalProblem.Tie
                ? Best(agent, _ => agent.Group)
                : Agent.Undecided
        );
        var score = Everywhere(agent =>
            agent.Group == group ? Best(agent, neighbour => neighbour.Score) : Agent.Undecided
        );
        var order = -Everywhere(agent =>
            Best(agent, neighbour =>
                agent.Group == group && neighbour.Score >= score - LinkRemovalProblem.Tie
                    ? -(((double)agent.Id * count) + neighbour.Id)
                    : Agent.Undecided
            )
        );
        return double.IsFinite(order) ? ((int)(order % count), (int)(order / count)) : null;

        static double Best(Agent agent, Func<Neighbour, double> value) =>
            agent
                .Neighbours.Where(neighbour => !double.IsNaN(neighbour.Score))
                .Select(value)
                .DefaultIfEmpty(Agent.Undecided)
                .Max();
    }

    /// <summary>
    /// To keep the network connected, the origin sends a token along the other links, and the link stays unless it
    /// arrives.
    /// </summary>
    private bool TryClose(int from, int to)
    {
        var inward = exchange.Agents[to].Towards(from)!;
        var outward = exchange.Agents[from].Towards(to)!;
        inward.Score = double.NaN;
        if (problem.KeptOpen.Contains(problem.Links.Find(from, to)))
        {
            return false;
        }

        if (problem.KeepConnected)
        {
            var token = exchange.MaxConsensus(
                agent => agent.Id == from ? 1 : Agent.Undecided,
                (_, neighbour) => neighbour.Outward > 0 && neighbour != outward
            );
            if (Everywhere(agent => agent.Id == to ? token[to] : Agent.Undecided) != 1)
            {
                return false;
            }
        }

        inward.Inward = outward.Outward = 0;
        return true;
    }

    private double[] InGroup(Func<Agent, double> value) =>
        exchange.MaxConsensus(value, (agent, neighbour) => agent.SharesGroup(neighbour));

    /// <summary>Each island agrees within itself; the largest of the islands' results counts.</summary>
    private double Everywhere(Func<Agent, double> value) => exchange.MaxConsensus(value, (_, _) => true).Max();
}

namespace EpiNet.Pipeline.Links.Distributed;

/// <summary>
/// Carries messages between neighbours in synchronous rounds, and counts them. Neighbours can talk both ways, also
/// across a link that was closed. Every function passed in is evaluated by one agent on what that agent holds.
/// </summary>
internal sealed class Exchange
{
    /// <summary>By agent and neighbour: the slot that the agent has in that neighbour's inbox.</summary>
    private readonly int[][] slots;
    private long rounds;
    private long messages;

    public Exchange(LinkRemovalProblem problem)
    {
        var links = problem.Links;
        SortedDictionary<int, Neighbour>[] known =
        [
            .. Enumerable.Range(0, links.RegionCount).Select(_ => new SortedDictionary<int, Neighbour>()),
        ];
        foreach (
            var link in Enumerable
                .Range(0, links.LinkCount)
                .Where(link => !links.IsSelf(link) && problem.Reproduction[link] > 0)
        )
        {
            var from = links.From[link];
            var to = links.To[link];
            known[to].TryAdd(from, new Neighbour(from));
            known[from].TryAdd(to, new Neighbour(to));
            known[to][from].Inward = known[from][to].Outward = problem.Reproduction[link];
        }

        Agents = [.. known.Select((own, i) => new Agent(i, problem.Reproduction[links.Self(i)], [.. own.Values]))];
        slots =
        [
            .. Agents.Select(agent =>
                agent
                    .Neighbours.Select(other =>
                        Array.FindIndex(Agents[other.Id].Neighbours, back => back.Id == agent.Id)
                    )
                    .ToArray()
            ),
        ];
    }

    public Agent[] Agents { get; }

    public Communication Used => new(rounds, messages);

    /// <summary>One round in which every agent tells all its neighbours two numbers.</summary>
    public void Tell(Func<Agent, (double, double)> message)
    {
        rounds++;
        foreach (var agent in Agents)
        {
            var content = message(agent);
            var own = slots[agent.Id];
            messages += own.Length;
            for (var k = 0; k < own.Length; k++)
            {
                Agents[agent.Neighbours[k].Id].Inbox[own[k]] = content;
            }
        }
    }

    /// <summary>
    /// Liu (15), each agent including itself. Returns the value that each agent ends with. An agent passes a value on
    /// only when it has risen, but knows no bound on the diameter except the number of agents, and so waits that many
    /// rounds.
    /// </summary>
    public double[] MaxConsensus(Func<Agent, double> start, Func<Agent, Neighbour, bool> sendsTo)
    {
        rounds += Agents.Length - 1;
        double[] held = [.. Agents.Select(start)];
        for (var sending = Agents.Where(agent => held[agent.Id] > Agent.Undecided).ToList(); sending.Count > 0; )
        {
            double[] before = [.. held];
            foreach (var agent in sending)
            {
                foreach (var neighbour in agent.Neighbours.Where(neighbour => sendsTo(agent, neighbour)))
                {
                    held[neighbour.Id] = Math.Max(held[neighbour.Id], before[agent.Id]);
                    messages++;
                }
            }

            sending = [.. Agents.Where(agent => held[agent.Id] > before[agent.Id])];
        }

        return held;
    }
}

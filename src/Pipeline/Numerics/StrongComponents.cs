namespace EpiNet.Pipeline.Numerics;

/// <summary>The strongly connected components of the links with a positive value.</summary>
internal sealed record StrongComponents(int[] ComponentOf, IReadOnlyList<int[]> Members)
{
    public int Count => Members.Count;

    /// <summary>Tarjan's algorithm with its own stack, since a chain of regions can be thousands long.</summary>
    public static StrongComponents Of(LinkPattern pattern, double[] values)
    {
        var n = pattern.RegionCount;
        var componentOf = new int[n];
        Array.Fill(componentOf, -1);
        var visitedAt = new int[n];
        var lowest = new int[n];
        var nextLink = pattern.RowStart[..n];
        var members = new List<int[]>();
        var open = new Stack<int>();
        var path = new Stack<int>();
        var clock = 0;

        for (var root = 0; root < n; root++)
        {
            if (visitedAt[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPeek(out var region))
            {
                if (NextUnvisited(region) is { } next)
                {
                    Enter(next);
                    continue;
                }

                path.Pop();
                if (path.TryPeek(out var parent))
                {
                    lowest[parent] = Math.Min(lowest[parent], lowest[region]);
                }

                if (lowest[region] == visitedAt[region])
                {
                    Close(region);
                }
            }
        }

        return new StrongComponents(componentOf, members);

        void Enter(int region)
        {
            visitedAt[region] = lowest[region] = ++clock;
            open.Push(region);
            path.Push(region);
        }

        int? NextUnvisited(int region)
        {
            var origins = pattern.From;
            var end = pattern.RowStart[region + 1];
            var low = lowest[region];
            var link = nextLink[region];
            for (; link < end; link++)
            {
                var origin = origins[link];
                if (values[link] <= 0 || componentOf[origin] >= 0)
                {
                    continue;
                }

                if (visitedAt[origin] == 0)
                {
                    break;
                }

                low = Math.Min(low, visitedAt[origin]);
            }

            lowest[region] = low;
            nextLink[region] = link + 1;
            return link < end ? origins[link] : null;
        }

        void Close(int head)
        {
            var component = new List<int>();
            do
            {
                component.Add(open.Pop());
                componentOf[component[^1]] = members.Count;
            } while (component[^1] != head);
            component.Sort();
            members.Add([.. component]);
        }
    }
}

using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Geometric;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Traffic;

internal enum TrafficMethod
{
    /// <summary>Theorem 4.</summary>
    Optimal,

    /// <summary>Theorem 5: each region decides alone.</summary>
    Local,
}

/// <summary>Preciado and Zargham's limits on traffic.</summary>
internal static class TrafficLimits
{
    /// <summary>
    /// How far below what any row needs a corridor's logarithm may go. The solver wants a bound, and never reaches this
    /// one.
    /// </summary>
    private const double SpareRange = 50;

    /// <summary>A margin this small is rounding in the difference of the rates.</summary>
    private const double NoMargin = 1e-15;

    public static TrafficResult Solve(TrafficProblem problem, TrafficMethod method)
    {
        var exposed = problem
            .Corridors.Where(corridor => Matters(problem, corridor))
            .SelectMany(corridor => new[] { corridor.From, corridor.To })
            .ToHashSet();
        var failing = Enumerable
            .Range(0, problem.Regions.Count)
            .Where(i => problem.Margin(i) < (exposed.Contains(i) ? NoMargin : -NoMargin))
            .ToList();
        if (failing.Count > 0)
        {
            var none = new double[problem.Corridors.Count];
            return new TrafficResult(SolverStatus.Infeasible, none, null, problem.DecayUnder(none), failing);
        }

        var (status, traffic) =
            method == TrafficMethod.Local ? (SolverStatus.Feasible, Local(problem)) : Optimal(problem);
        var cost = problem
            .Corridors.Zip(traffic, (corridor, trips) =>
                trips < corridor.Traffic ? Math.Log(corridor.Traffic / trips) : 0
            )
            .Sum();
        return new TrafficResult(status, traffic, cost, problem.DecayUnder(traffic), []);
    }

    /// <summary>A corridor lies on no cycle of infection unless travellers can infect at both its ends.</summary>
    private static bool Matters(TrafficProblem problem, Corridor corridor) =>
        corridor.Traffic * problem.Exposure(corridor.From) * problem.Exposure(corridor.To) > 0;

    /// <summary>
    /// The matrix is Metzler, so the paper's semidefinite program is a geometric one. Each direction gets its own
    /// variable at half the price: the geometric mean of the two costs the same and, by Kingman's theorem, has no
    /// larger a radius.
    /// </summary>
    private static (SolverStatus, double[]) Optimal(TrafficProblem problem)
    {
        var all = Scaled(
            problem,
            problem.Corridors.Where(corridor => Matters(problem, corridor)),
            i => i,
            problem.Regions.Count
        );
        var components = StrongComponents.Of(all.Links, all.Sizes);
        var radii = Perron.Right(all.Links, all.Sizes, components).Radii;
        var place = Enumerable
            .Range(0, problem.Regions.Count)
            .Where(i => radii[components.ComponentOf[i]] > 1)
            .Index()
            .ToDictionary(x => x.Item, x => x.Index);
        bool IsLimited(Corridor corridor) => Matters(problem, corridor) && place.ContainsKey(corridor.From);
        if (place.Count == 0)
        {
            return (SolverStatus.Optimal, [.. problem.Corridors.Select(corridor => corridor.Traffic)]);
        }

        // The program has no self terms, so a link's term comes one place earlier for each self link before it.
        var (links, sizes) = Scaled(problem, problem.Corridors.Where(IsLimited), i => place[i], place.Count);
        int Term(int from, int to) => links.Find(from, to) - to - (from > to ? 1 : 0);
        int[] between = [.. Enumerable.Range(0, links.LinkCount).Where(link => !links.IsSelf(link))];
        var solution = InteriorPoint.Solve(
            new GeometricProgram
            {
                RowStart = [.. links.RowStart.Select((start, i) => start - i)],
                Column = [.. between.Select(link => links.From[link])],
                Size = [.. between.Select(link => sizes[link])],
                Floor = [.. Enumerable.Repeat(-SpareRange - Math.Log(radii.Max()), between.Length)],
                Price = [.. between.Select(_ => 0.5)],
                Account = new byte[between.Length],
                Limit = [.. place.Select(_ => (double?)1)],
                Shape = CostShape.Logarithmic,
            }
        );

        return (
            solution.Converged ? SolverStatus.Optimal : SolverStatus.Stalled,
            [.. problem.Corridors.Select(Allowed)]
        );

        double Allowed(Corridor corridor) =>
            IsLimited(corridor)
                ? corridor.Traffic * Math.Exp((Log(corridor.From, corridor.To) + Log(corridor.To, corridor.From)) / 2)
                : corridor.Traffic;

        double Log(int from, int to) => solution.LogFactor[Term(place[from], place[to])];
    }

    /// <summary>The symmetric matrix whose radius must be at most 1.</summary>
    private static (LinkPattern Links, double[] Sizes) Scaled(
        TrafficProblem problem,
        IEnumerable<Corridor> corridors,
        Func<int, int> place,
        int count
    )
    {
        var entries = corridors
            .Select(corridor =>
                (
                    From: place(corridor.From),
                    To: place(corridor.To),
                    Size: corridor.Traffic
                        * Math.Sqrt(
                            problem.Exposure(corridor.From)
                                / problem.Margin(corridor.From)
                                * problem.Exposure(corridor.To)
                                / problem.Margin(corridor.To)
                        )
                )
            )
            .ToList();
        var links = LinkPattern.Create(
            count,
            entries.SelectMany(entry => new[] { (entry.From, entry.To), (entry.To, entry.From) })
        );
        var sizes = new double[links.LinkCount];
        entries.ForEach(entry =>
            sizes[links.Find(entry.From, entry.To)] = sizes[links.Find(entry.To, entry.From)] = entry.Size
        );
        return (links, sizes);
    }

    /// <summary>
    /// (V.2) and (V.3): each region shares its allowance evenly among the corridors that need it, and a corridor takes
    /// the smaller offer.
    /// </summary>
    private static double[] Local(TrafficProblem problem)
    {
        var offers = new double[problem.Regions.Count];
        Array.Fill(offers, double.PositiveInfinity);
        var ends = problem
            .Corridors.Where(corridor => Matters(problem, corridor))
            .SelectMany(corridor => new[] { (corridor.From, corridor.Traffic), (corridor.To, corridor.Traffic) });
        foreach (var region in ends.GroupBy(end => end.Item1, end => end.Item2))
        {
            var left = problem.Margin(region.Key) / problem.Exposure(region.Key);
            var unserved = region.Count();
            foreach (var traffic in region.Order().TakeWhile(traffic => traffic <= left / unserved))
            {
                left = left - traffic;
                unserved = unserved - 1;
            }

            offers[region.Key] = unserved > 0 ? left / unserved : double.PositiveInfinity;
        }

        return
        [
            .. problem.Corridors.Select(corridor =>
                Matters(problem, corridor)
                    ? Math.Min(corridor.Traffic, Math.Min(offers[corridor.From], offers[corridor.To]))
                    : corridor.Traffic
            ),
        ];
    }
}

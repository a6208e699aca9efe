using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Geometric;

namespace EpiNet.Pipeline.Allocation;

/// <summary>
/// Writes the part of an allocation that is left to decide as a <see cref="GeometricProgram"/>, and reads the answer
/// back. A link between components does not affect growth, so it keeps the rate it has in <c>settled</c>.
/// </summary>
internal sealed class AllocationProgram
{
    private readonly AllocationProblem problem;
    private readonly Rates settled;
    private readonly int[] regions;

    /// <summary>By term: its link, or the complement (~) of its region for a recovery term.</summary>
    private readonly int[] sources;

    /// <param name="problem">The levers.</param>
    /// <param name="settled">
    /// The rates before this program acts. A lever that is gratis or fixed stays where it is in them.
    /// </param>
    /// <param name="components">Of the growth matrix at <paramref name="settled"/>.</param>
    /// <param name="regions">The members of the components to decide, ascending.</param>
    /// <param name="limits">By region: its own limit, or null for the shared one.</param>
    /// <param name="budgets">Null to minimise cost. A kind of lever whose budget is null stays where it is.</param>
    public AllocationProgram(
        AllocationProblem problem,
        Rates settled,
        StrongComponents components,
        int[] regions,
        double?[] limits,
        (double? Contact, double? Recovery)? budgets
    )
    {
        this.problem = problem;
        this.settled = settled;
        this.regions = regions;
        var links = problem.Links;
        var place = links.Places(regions);
        var terms = 0;
        var capacity = links.LinkCount + regions.Length;
        var sources = new int[capacity];
        var column = new int[capacity];
        var size = new double[capacity];
        var floor = new double[capacity];
        var price = new double[capacity];
        var contactFree = false;
        var recoveryFree = false;
        var rowStart = new int[regions.Length + 1];
        foreach (var i in regions)
        {
            for (var link = links.RowStart[i]; link < links.RowStart[i + 1]; link++)
            {
                var origin = links.From[link];
                if (components.ComponentOf[origin] == components.ComponentOf[i])
                {
                    Add(
                        link,
                        origin,
                        problem.Susceptible[i] * settled.Contact[link],
                        problem.Contact[link],
                        budgets is not { Contact: null }
                    );
                }

                if (origin == i)
                {
                    Add(
                        ~i,
                        i,
                        1 - settled.Recovery[i],
                        problem.Recovery[i].Complement,
                        budgets is not { Recovery: null }
                    );
                }
            }

            rowStart[place[i] + 1] = terms;
        }

        this.sources = Used(sources);
        HasChoices = contactFree || recoveryFree;
        Program = new GeometricProgram
        {
            RowStart = rowStart,
            Column = Used(column),
            Size = Used(size),
            Floor = Used(floor),
            Price = Used(price),
            Account = Array.ConvertAll(this.sources, source =>
                (byte)(source < 0 && contactFree && recoveryFree ? 1 : 0)
            ),
            Limit = [.. regions.Select(i => limits[i])],
            Budgets =
            [
                .. new[]
                {
                    contactFree ? budgets?.Contact : null,
                    recoveryFree ? budgets?.Recovery : null,
                }.OfType<double>(),
            ],
        };

        T[] Used<T>(T[] byTerm) => terms == capacity ? byTerm : byTerm[..terms];

        void Add(int source, int origin, double value, Lever lever, bool movable)
        {
            if (value > 0)
            {
                sources[terms] = source;
                column[terms] = place[origin];
                size[terms] = value;
                price[terms] = lever.Price;
                floor[terms] = movable && lever.Price > 0 ? Math.Log(lever.Min / lever.Max) : 0;
                (source >= 0 ? ref contactFree : ref recoveryFree) |= floor[terms] < 0;
                terms++;
            }
        }
    }

    public GeometricProgram Program { get; }

    public bool HasChoices { get; }

    public (Rates Rates, double[] LogVector) Read(GeometricSolution solution)
    {
        double[] contact = [.. settled.Contact];
        double[] recovery = [.. settled.Recovery];
        for (var e = 0; e < sources.Length; e++)
        {
            var source = sources[e];
            var logFactor = solution.LogFactor[e];
            if (logFactor == 0)
            {
                continue;
            }

            var atFloor = logFactor == Program.Floor[e];
            if (source >= 0)
            {
                var lever = problem.Contact[source];
                contact[source] = atFloor
                    ? lever.Min
                    : Math.Clamp(lever.Max * Math.Exp(logFactor), lever.Min, lever.Max);
            }
            else
            {
                var lever = problem.Recovery[~source];
                recovery[~source] = atFloor
                    ? lever.Max
                    : Math.Clamp(1 - ((1 - lever.Min) * Math.Exp(logFactor)), lever.Min, lever.Max);
            }
        }

        var logVector = new double[problem.Links.RegionCount];
        for (var k = 0; k < regions.Length; k++)
        {
            logVector[regions[k]] = solution.LogVector[k];
        }

        return (new Rates(problem.Links, contact, recovery), logVector);
    }
}

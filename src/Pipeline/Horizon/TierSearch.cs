using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Horizon;

/// <summary>The tiers that one region chooses among, numbered from the mildest.</summary>
/// <param name="Factors">By tier, falling.</param>
/// <param name="Allowed">By week: the mildest and the strictest tier.</param>
/// <param name="Earlier">The tier that it was last advised.</param>
internal sealed record TierChoice(double[] Factors, (int Mildest, int Strictest)[] Allowed, int Earlier)
{
    /// <summary>A tier is not eased until this many weeks after it began.</summary>
    public int HoldWeeks { get; init; }

    /// <summary>Easing in the first week must keep the limits with that week's rates this much higher.</summary>
    public double Hysteresis { get; init; }
}

/// <summary>
/// One region's cheapest tiers, given its neighbours' courses. Week by week it keeps the beginnings that the strictest
/// tier could still finish, and that no other in the same tier beats in both cost and infections.
/// </summary>
internal sealed class TierSearch
{
    /// <summary>Between schedules of one cost, this price picks the one with fewer infections.</summary>
    private const double TieBreak = 1e-5;

    private readonly HorizonProblem problem;
    private readonly HorizonRegion region;
    private readonly RegionCourse course;
    private readonly RegionLimits limits;
    private readonly TierChoice choice;

    public TierSearch(HorizonProblem problem, HorizonRegion region, RegionCourse course, TierChoice choice)
    {
        this.problem = problem;
        this.region = region;
        this.course = course;
        this.choice = choice;
        limits = new RegionLimits(region, course);
    }

    /// <summary>By week.</summary>
    public int[] Strictest => [.. choice.Allowed.Select(range => range.Strictest)];

    /// <summary>A tier's factor applies on the links too, down to their floor.</summary>
    public static double OnLinks(double factor, FactorRange travel) => Math.Max(factor, travel.Least);

    public double[] Factors(int[] tiers)
    {
        var factors = new double[2 * tiers.Length];
        for (var week = 0; week < tiers.Length; week++)
        {
            factors[week] = choice.Factors[tiers[week]];
            factors[tiers.Length + week] = OnLinks(factors[week], region.Travel[week]);
        }

        return factors;
    }

    public bool Keeps(int[] tiers)
    {
        limits.Relax(Factors(Strictest), depletes: true);
        course.Run(Factors(tiers), depletes: true);
        return limits.AreKept(Factors(tiers));
    }

    /// <param name="width">How many beginnings are kept for each tier and length of hold; at least 2.</param>
    /// <param name="atLeast">By week: the mildest tier, beyond what the choice says.</param>
    public int[] Cheapest(int width, int[] atLeast)
    {
        limits.Relax(Factors(Strictest), depletes: true);
        List<Beginning> kept = [new(Strictest, HeldWeeks: 0, Cost: 0, Infectious: 0)];
        for (var week = 0; week < problem.Weeks; week++)
        {
            var next = kept.SelectMany(beginning => Following(beginning, week, atLeast[week])).ToList();
            kept = [.. next.GroupBy(one => (one.Tiers[week], one.HeldWeeks)).SelectMany(same => Best(same, width))];
        }

        return kept.MinBy(one => one.Cost)!.Tiers;
    }

    private static IEnumerable<Beginning> Best(IEnumerable<Beginning> all, int width)
    {
        var front = new List<Beginning>();
        foreach (var one in all.OrderBy(one => one.Cost))
        {
            if (front.Count == 0 || one.Infectious < front[^1].Infectious)
            {
                front.Add(one);
            }
        }

        return front.Count <= width
            ? front
            : Enumerable.Range(0, width).Select(k => front[k * (front.Count - 1) / (width - 1)]);
    }

    /// <summary>From the strictest tier, which always passes, to the first that does not.</summary>
    private IEnumerable<Beginning> Following(Beginning beginning, int week, int atLeast)
    {
        var (mildest, strictest) = choice.Allowed[week];
        var previous = week == 0 ? choice.Earlier : beginning.Tiers[week - 1];
        mildest = Math.Min(strictest, Math.Max(Math.Max(mildest, atLeast), beginning.HeldWeeks > 0 ? previous : 0));
        for (var tier = strictest; tier >= mildest; tier--)
        {
            int[] tiers = [.. beginning.Tiers];
            tiers[week] = tier;
            var factors = Factors(tiers);
            var cost = beginning.Cost + (problem.DaysOf(week) * DailyCost(factors[week], factors[tiers.Length + week]));
            factors[0] *= tiers[0] < choice.Earlier ? 1 + choice.Hysteresis : 1;
            course.Run(factors, depletes: true);
            if (tier < strictest && !limits.AreKept(factors))
            {
                yield break;
            }

            var days = course.Infections.AsSpan(Week.Days * week, Week.Days);
            cost +=
                (region.InfectionPrice + (TieBreak * region.ContactPrice))
                * System.Numerics.Tensors.TensorPrimitives.Sum<double>(days);
            var held = Math.Max(0, (tier == previous ? beginning.HeldWeeks : choice.HoldWeeks) - 1);
            yield return new Beginning(
                tiers,
                held,
                cost,
                course.Infectious[Math.Min(problem.Days - 1, Week.Days * (week + 1))]
            );
        }
    }

    private double DailyCost(double contact, double travel) =>
        (region.ContactPrice * ((1 / contact) - 1)) + (region.TravelPrice * ((1 / travel) - 1));

    /// <summary>The first weeks of a schedule.</summary>
    /// <param name="Tiers">By week, and the strictest in those still open.</param>
    /// <param name="HeldWeeks">For how many more weeks its last tier may not be eased.</param>
    /// <param name="Cost">Of its measures and infections.</param>
    /// <param name="Infectious">The share at its end.</param>
    private sealed record Beginning(int[] Tiers, int HeldWeeks, double Cost, double Infectious);
}

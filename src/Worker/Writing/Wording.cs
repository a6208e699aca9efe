using EpiNet.Pipeline;
using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Worker.Writing;

/// <summary>Figures as the terminal and the report both say them.</summary>
internal static class Wording
{
    /// <summary>A cut smaller than this is not worth a person's attention; the files have it.</summary>
    private const double NoticeableCut = 0.005;

    private const double ImportedR = 0.05;

    public static bool IsCut(double factor) => factor <= 1 - NoticeableCut;

    public static string Cut(double factor) => IsCut(factor) ? $"cut {1 - factor:0%}" : "no cut";

    /// <inheritdoc cref="Warning.About"/>
    public static string About(double count) => Warning.About(count);

    public static string Trend(double growth) =>
        Math.Abs(growth - 1) < 0.0005
            ? "steady"
            : $"{(growth > 1 ? "growing" : "falling")} by {Math.Abs(growth - 1):0.#%} a day";

    /// <summary>
    /// A region's R counts the infections that reach it from others, so it can be far above the network's.
    /// </summary>
    public static string Imports(CycleResult result) =>
        Enumerable
            .Range(0, result.Regions.Count)
            .Any(i => result.Estimate.Reproduction(i).Median > result.Spread.Reproduction.Current + ImportedR)
            ? ", leaving out imported cases"
            : "";

    public static string Closures(CycleResult result)
    {
        var plan = result.Plan;
        var links = result.Inputs.Network.Links;
        string Name(int region) => result.Regions[region].Name ?? result.Regions[region].Id;
        return plan.Closed.Count == 0
            ? "Close no link."
            : "Stop travel "
                + $"{Warning.Listing(plan.Closed.Select(link => $"from {Name(links.From[link])} to {Name(links.To[link])}"), most: 12)}.";
    }

    public static string Floor(LinkRanking ranking) =>
        $"Closing every link would take the unrestricted R from {ranking.Before:0.0000} to {ranking.Floor:0.0000}"
        + (ranking.Floor > 1 ? ", so closures alone cannot stop the growth: it comes from within regions." : ".");

    /// <summary>Such as "30% of the beds" or "250 cases a week per 100,000".</summary>
    public static string Height(Ceiling ceiling) =>
        ceiling.ShareOfCapacity is { } share
            ? $"{share:0.#%} of the beds"
            : $"{ceiling.Per100k:#,0.##} {Unit(ceiling.Measure)} per 100,000";

    public static string Unit(CeilingMeasure measure) =>
        measure switch
        {
            CeilingMeasure.Occupancy => "beds",
            CeilingMeasure.Admissions => "admissions a week",
            _ => "cases a week",
        };

    /// <summary>
    /// What the plan saves or spends, and the infections and admissions that this brings or prevents. It is set
    /// against holding growth, or against no change where holding growth is the plan. Null without advice.
    /// </summary>
    public static string? Trade(CycleResult result)
    {
        if (result.Options.FirstOrDefault(option => option.Name == Proposal.Plan) is not { } plan)
        {
            return null;
        }

        var policy = result.Inputs.Policy;
        var (name, rival) =
            policy.Goal == Goal.MinCost
                ? (Proposal.NoChange, "changing nothing")
                : (Proposal.HoldGrowth, "holding growth");
        var other = result.Options.First(option => option.Name == name);
        var inferred = result.InfersAdmissions ? " (inferred from the beds)" : "";
        var admissions = plan.Admissions - other.Admissions is { } more
            ? $" and {Difference(more, "admissions")}{inferred}"
            : "";
        var weeks = policy.HorizonWeeks == 1 ? "week" : $"{policy.HorizonWeeks} weeks";
        return $"Over the next {weeks}, the plan {Saving(plan.Cost, other.Cost, rival)}, "
            + $"and brings {Difference(plan.Infections - other.Infections, "infections")}{admissions}.";
    }

    /// <summary>A sampled probability is never certain.</summary>
    public static string Chance(double probability) =>
        probability < 0.01 ? "under 1%"
        : probability > 0.99 ? "over 99%"
        : $"{probability:0%}";

    private static string Saving(double cost, double other, string rival) =>
        Math.Abs(cost - other) <= 0.005 * other ? $"costs as much as {rival}"
        : cost < other ? $"saves {1 - (cost / other):0%} of the cost of {rival}"
        : cost <= 3 * other ? $"costs {(cost / other) - 1:0%} more than {rival}"
        : $"costs {cost:0.##} where {rival} costs {other:0.##}";

    private static string Difference(double more, string what) =>
        Math.Abs(more) < 0.5
            ? $"as many {what}"
            : $"about {About(Math.Abs(more))} {(more > 0 ? "more" : "fewer")} {what}";
}

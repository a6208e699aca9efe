using EpiNet.Ingest.Feeds;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Planning.Ceilings;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>The sentences for a reader who has one minute.</summary>
internal static class Headline
{
    public static string Situation(Advice advice, PlacePlots plots)
    {
        var overall = advice.Result.Estimate.OverallReproduction();
        var trend = Trends.Of(overall.ChanceGrowing);
        var verb = trend == Trend.NotChanging ? "show no clear change" : $"are {trend.Word()}";
        return $"Infections {verb} (R {overall.Median:0.00}; chance of growth {Wording.Chance(overall.ChanceGrowing)})"
            + $"{Level(advice, plots)}{AgainstCeiling(advice)}.";
    }

    /// <summary>How many regions have which trend. Null for one region.</summary>
    public static string? Spread(Advice advice)
    {
        var trends = advice
            .Result.Regions.Select((_, i) => Trends.Of(advice.Result.Estimate.Reproduction(i).ChanceGrowing))
            .ToList();
        var growing = trends.Count(trend => trend > Trend.NotChanging);
        var declining = trends.Count(trend => trend < Trend.NotChanging);
        return trends.Count == 1
            ? null
            : $"The trend is up, or likely up, in {Count(growing)} of the {trends.Count:N0} regions, "
                + $"and down, or likely down, in {Count(declining)}.";

        string Count(int regions) =>
            regions == 0 ? "none"
            : regions == trends.Count ? "all"
            : $"{regions:N0}";
    }

    public static string Outlook(Advice advice)
    {
        var last = advice.Result.Forecast.Total(CaseForecast.Weeks);
        if (advice.Jurisdiction.SharePer is not null)
        {
            return $"In four weeks, expect about {Share(advice, last.Median)} of all visits "
                + $"(90% interval {Share(advice, last.At(0.05))} to {Share(advice, last.At(0.95))}).";
        }

        return $"In four weeks, expect about {advice.Counted(last.Median)} a week "
            + $"(90% interval {Wording.About(last.At(0.05))} to {Wording.About(last.At(0.95))}).";
    }

    public static string Instruction(Advice advice, InForce inForce)
    {
        var regions = advice.RegionsByUrgency();
        var plan = advice.Result.Plan;
        if (plan.Menu is not null && plan.Tiers.Contains(null))
        {
            return $"From {advice.Result.AsOf.AddDays(1):d MMMM}, {MenuWording.Instruction(advice.Result)}.";
        }

        var measures = plan.Tiers.All(tier => tier is not null) ? Tiers(advice, regions) : Cuts(advice, regions);
        return $"From {advice.Result.AsOf.AddDays(1):d MMMM}, {measures}{Against(advice, inForce)}.{Recovery(advice, regions)}";
    }

    private static string Level(Advice advice, PlacePlots plots)
    {
        var week = plots.LastWeek(null);
        var counted = advice.Counted();
        if (double.IsNaN(week))
        {
            return $", but the last week's {counted} are not known everywhere";
        }

        if (advice.Jurisdiction.SharePer is not null)
        {
            return $", with {Share(advice, week)} of all visits in the last week";
        }

        var count = $"{(week < 100 ? "" : "about ")}{Wording.About(week)}";
        return advice.Result.Nowcast?.For(null) is [.., var newest]
            ? $", with {count} {counted} expected for the last week ({newest.Reported:N0} reported so far)"
            : $", with {count} {counted} reported in the last week";
    }

    /// <summary>Of all regions together, where a share stands in for the cases.</summary>
    private static string Share(Advice advice, double count) =>
        $"{count / (Shares.AssumedVisits * advice.Result.Regions.Sum(region => region.Population)):0.0#%}";

    private static string AgainstCeiling(Advice advice)
    {
        if (advice.Result.Ceiling is not { } outlook || outlook.Regions.All(region => region.Chance is null))
        {
            return "";
        }

        var above = outlook.With(CeilingStatus.Above).ToList();
        var who =
            above.Count == 0
                ? outlook.Regions.All(region => region.Chance is not null)
                    ? "no region is"
                    : "no region with data is"
                : above.Count <= 2
                    ? $"{Warning.Listing(above.Select(advice.RegionName))} {(above.Count == 1 ? "is" : "are")}"
                    : $"{above.Count:N0} of {outlook.Regions.Count:N0} regions are";
        return $", and {who} above the ceiling of {Wording.Height(outlook.Ceiling)}";
    }

    private static string Tiers(Advice advice, List<int> regions)
    {
        var groups = regions.GroupBy(i => advice.Result.Plan.Tiers[i]!.Name).ToList();
        return "use the tier "
            + Warning.Listing(
                groups.Select(group =>
                    $"“{group.Key}” in {Where(advice, [.. group], mostNamed: groups.Count > 2 ? 1 : 2)}"
                )
            );
    }

    private static string Cuts(Advice advice, List<int> regions)
    {
        var plan = advice.Result.Plan;
        var cut = regions.Where(i => Wording.IsCut(plan.ContactFactor(i))).ToList();
        if (cut.Count == 0)
        {
            var nothing = advice.Result.Inputs.Applied is null
                ? "no further restriction on contacts is advised"
                : "no restriction on contacts is advised";
            return plan.Factors.Any(Wording.IsCut) ? $"reduce travel as the table says; {nothing}" : nothing;
        }

        var most = $"{1 - plan.ContactFactor(cut[0]):0%}";
        var least = $"{1 - plan.ContactFactor(cut[^1]):0%}";
        var where = Where(advice, cut, mostNamed: 3);
        var hardest = cut.FindAll(i => plan.ContactFactor(i) == plan.ContactFactor(cut[0]));
        return most == least
            ? $"cut contacts by {most} in {where}"
            : $"cut contacts by {least} to {most} in {where}{(hardest.Count > 3 ? "" : $", most in {Warning.Listing(hardest.Select(advice.RegionName))}")}";
    }

    private static string Where(Advice advice, List<int> regions, int mostNamed) =>
        regions.Count <= mostNamed ? Warning.Listing(regions.Select(advice.RegionName))
        : regions.Count == advice.Result.Regions.Count ? $"all {regions.Count:N0} regions"
        : $"{regions.Count:N0} regions";

    /// <summary>A cut means little without what is in force.</summary>
    private static string Against(Advice advice, InForce inForce)
    {
        var steps = advice
            .Result.Regions.Select((_, i) => advice.Result.Plan.ContactFactor(i) - inForce.Today(i))
            .ToList();
        if (!inForce.IsKnown || steps.Index().All(region => !Wording.IsCut(inForce.Today(region.Index))))
        {
            return "";
        }

        var stricter = steps.Count(step => step <= -PlanSection.Change);
        var looser = steps.Count(step => step >= PlanSection.Change);
        return (stricter, looser) switch
        {
            (0, 0) => ", as now",
            _ when steps.Count == 1 => $", which is {(stricter > 0 ? "stricter" : "looser")} than now",
            (_, 0) => $", which is stricter than now in {Count(stricter)}",
            (0, _) => $", which is looser than now in {Count(looser)}",
            _ => $", which is stricter than now in {Count(stricter)} and looser in {looser:N0}",
        };

        static string Count(int regions) => regions == 1 ? "1 region" : $"{regions:N0} regions";
    }

    private static string Recovery(Advice advice, List<int> regions)
    {
        var plan = advice.Result.Plan;
        var faster = regions
            .Where(i => Wording.IsCut(1 - plan.RecoveryRise(i)))
            .OrderByDescending(plan.RecoveryRise)
            .ToList();
        return faster.Count == 0
            ? ""
            : $" Speed up isolation and recovery in {Warning.Listing(faster.Select(advice.RegionName), most: 3)}, "
                + $"by up to {plan.RecoveryRise(faster[0]):0%}.";
    }
}

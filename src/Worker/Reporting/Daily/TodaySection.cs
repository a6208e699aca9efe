using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>The measures, and what changed since the last advice.</summary>
internal static class TodaySection
{
    /// <summary>A factor that moved by less is reported as unchanged.</summary>
    private const double Change = 0.02;

    public static IEnumerable<Html> Content(Advice advice)
    {
        var result = advice.Result;
        var plan = advice.Result.Plan;
        var regions = advice.RegionsByUrgency();
        if (advice.Jurisdiction.Synthetic)
        {
            yield return Notice(
                "Synthetic data",
                "The counts are simulated, and this advice is about no real place.",
                serious: true
            );
        }

        yield return Html.Join(
            advice
                .Warnings.Where(warning => warning.Degrades)
                .Select(warning => Notice("Degraded", warning.Text, serious: true))
        );
        yield return Html.Of($"<p class=\"lead\">{Instruction(advice, regions)}{Recovery(advice, regions)}</p>\n");
        yield return Paragraph(Outcome(advice));
        yield return Paragraph(plan.Closed.Count > 0 ? Wording.Closures(result) : null);
        yield return Paragraph(Changes(advice, regions));
        yield return advice.Warnings(Topic.Plan);

        var tiers = result.Inputs.Policy.Tiers;
        var earlier = result.Inputs.Earlier;
        Column<int>?[] columns =
        [
            Text<int>("Region", advice.RegionName),
            tiers.Count > 0 ? Text<int>("Tier", i => plan.Tiers[i]?.Name) : null,
            new("Contacts", i => Html.Of($"{Wording.Cut(plan.ContactFactor(i))}"), i => 1 - plan.ContactFactor(i)),
            new("Travel in", i => Html.Of($"{Wording.Cut(plan.TravelFactor(i))}"), i => 1 - plan.TravelFactor(i)),
            result.Inputs.Policy.RecoveryBoost > 0
                ? Number<int>("Faster recovery", i => plan.RecoveryRise(i), "+0%")
                : null,
            earlier is null
                ? null
                : new("Change", i => Html.Of($"{Before(i)}"), i => earlier.Regions[i]?.Factor - plan.ContactFactor(i)),
            Number<int>("Cases per 100,000", i => result.WeeklyIncidence(i), "N0"),
        ];
        yield return Table("Measures by region", regions, [.. columns.OfType<Column<int>>()]);
        yield return Aside(
            $"Cuts are from {(result.Inputs.Applied is null ? "today's" : "unrestricted")} contacts. "
                + "Cases are those of the last week."
        );
        if (tiers.Count > 0)
        {
            yield return Table(
                "Tiers",
                tiers,
                Text<Tier>("Tier", tier => tier.Name),
                new("Contacts", tier => Html.Of($"{Wording.Cut(tier.Factor)}"), tier => 1 - tier.Factor),
                Text<Tier>("Meaning", tier => tier.Description)
            );
        }

        string Before(int i) =>
            earlier!.Regions[i] is { } standing && Math.Abs(plan.ContactFactor(i) - standing.Factor) >= Change
                ? $"{(plan.ContactFactor(i) < standing.Factor ? '▲' : '▼')} from {1 - standing.Factor:0%}"
                : "–";
    }

    private static string Instruction(Advice advice, List<int> regions)
    {
        var plan = advice.Result.Plan;
        if (!advice.Result.Inputs.Policy.Advises)
        {
            return "No measures are advised: the policy is to monitor.";
        }

        var start = $"From {advice.Result.AsOf.AddDays(1):d MMMM}";
        var cut = regions.Where(i => Wording.IsCut(plan.ContactFactor(i))).ToList();
        if (cut.Count == 0)
        {
            var nothing = advice.Result.Inputs.Applied is null
                ? "no further restriction on contacts is advised"
                : "no restriction on contacts is advised";
            return plan.Factors.Any(Wording.IsCut)
                ? $"{start}, reduce travel as the table says; {nothing}."
                : $"{start}, {nothing}.";
        }

        var most = $"{1 - plan.ContactFactor(cut[0]):0%}";
        var least = $"{1 - plan.ContactFactor(cut[^1]):0%}";
        var where =
            cut.Count <= 3 ? Warning.Listing(cut.Select(advice.RegionName))
            : cut.Count == regions.Count ? $"all {cut.Count:N0} regions"
            : $"{cut.Count:N0} of {regions.Count:N0} regions";
        var hardest = Warning.Listing(
            cut.Where(i => plan.ContactFactor(i) == plan.ContactFactor(cut[0])).Select(advice.RegionName),
            most: 3
        );
        return most == least
            ? $"{start}, cut contacts by {most} in {where}."
            : $"{start}, cut contacts by {least} to {most} in {where}, most in {hardest}.";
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

    private static string Outcome(Advice advice)
    {
        var plan = advice.Result.Plan;
        var now = $"Where they grow fastest, infections are now {Wording.Trend(advice.Result.Spread.Growth.Current)}.";
        return plan.GrowthInScope is not { } growth
            ? $"{now} Weekly cases are under the trigger of "
                + $"{advice.Result.Inputs.Policy.TriggerIncidence} per 100,000 in every region."
            : $"{now} Under the plan, at the best estimate, they would be {Wording.Trend(growth)}"
                + $"{(plan.InScope.All(included => included) ? "" : " in the regions that it covers")}, "
                + $"which {(plan.GoalMet ? "meets" : "does NOT meet")} "
                + $"the goal of a daily growth of at most {plan.MaxGrowth}.";
    }

    private static string Changes(Advice advice, List<int> regions)
    {
        if (advice.Result.Inputs.Earlier is not { } earlier)
        {
            return "This is the first advice, so there is none to compare it with.";
        }

        string? Moved(string how, int sign) =>
            regions
                .Where(i => sign * (advice.Result.Plan.ContactFactor(i) - earlier.Regions[i]?.Factor) >= Change)
                .ToList()
                is { Count: > 0 } moved
                ? $"{how} in {Warning.Listing(moved.Select(advice.RegionName), most: 5)}"
                : null;
        var moves = new[] { Moved("stricter (▲)", -1), Moved("looser (▼)", 1) }.OfType<string>().ToList();
        return $"Since the advice of {earlier.AsOf:d MMMM yyyy}, "
            + (
                moves.Count == 0
                    ? $"no region's cut has changed by {Change * 100} points."
                    : $"it is {string.Join(", and ", moves)}."
            );
    }
}

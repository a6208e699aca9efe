using System.Globalization;
using EpiNet.Pipeline;
using EpiNet.Pipeline.Planning.Ceilings;
using EpiNet.Pipeline.Settings;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Writing;
using Spectre.Console;

namespace EpiNet.Worker.Publishing;

/// <summary>The advice as a person reads it in a terminal.</summary>
internal static class AdviceTable
{
    private const int MostRows = 25;

    public static void Print(IAnsiConsole console, Advice advice, string folder)
    {
        var result = advice.Result;
        var growth = result.Spread.Growth;
        var reproduction = result.Spread.Reproduction;
        var (low, high) = result.Assessment.ReproductionInterval;
        Say(
            $"{advice.Jurisdiction.Name}, data to {result.AsOf:O}, revision {advice.Revision}"
                + (advice.Jurisdiction.Synthetic ? " (synthetic data)" : "")
                + (advice.Degraded ? ": DEGRADED" : "")
        );
        if (result.Estimate.IsSmall)
        {
            Say(SmallOutbreakWording.Counts(result));
            Say(SmallOutbreakWording.Ending(result));
        }

        var overall = result.Estimate.OverallReproduction();
        Say(
            $"On {result.AsOf:O}: R {overall.Median:0.00} ({overall.Interval.Low:0.00}-{overall.Interval.High:0.00}) overall. "
                + $"The chance that infections are growing is {Wording.Chance(overall.ChanceGrowing)}."
        );
        Say(
            $"Network: R {reproduction.Current:0.00} ({low:0.00}-{high:0.00}), daily growth {growth.Current:0.000} "
                + $"(it lies near the worst region's{Wording.Imports(result)})."
        );
        var advises = result.Inputs.Policy.Advises;
        Say(advises ? $"Plan: {Outcome(result)}" : "No measures are advised: the policy is to monitor.");
        if (SmallOutbreakWording.Isolation(result) is { } isolation)
        {
            Say(isolation);
        }

        if (result.Plan is { Schedule: null, GrowthInScope: not null })
        {
            var chance = result.Assessment.Chance;
            Say(
                $"Chance: {Wording.Chance(chance.Goal)} that every region meets the goal, "
                    + $"{Wording.Chance(chance.Decline)} that none grows. "
                    + $"Cases are expected to fall for {Wording.Chance(chance.PeopleInDecline)} of their people."
            );
        }

        if (Wording.Trade(result) is { } trade)
        {
            Say(trade);
        }

        if (result.Plan.Menu is not null)
        {
            Say("");
            Say($"From {result.AsOf.AddDays(1):O}, {MenuWording.Instruction(result)}.");
        }

        if (result.Shortfall is { } shortfall)
        {
            Say(shortfall.Sentences(result.Regions));
        }

        if (result.Steps.Count > 0)
        {
            StepsTable.Print(console, result);
        }

        Say("");
        PrintRegions(console, result);
        if (result.Ceiling is not null || result.Inputs.Proposals.Count > 0)
        {
            Say("");
            OptionsTable.Print(console, result);
        }

        Say("");
        if (advises && result.Plan.Menu is null)
        {
            Say($"{Wording.Closures(result)} {Wording.Floor(result.Plan.Ranking)}");
        }

        foreach (var group in WarningGroup.Of(advice.Warnings))
        {
            Say("");
            Say(group.Title);
            group.Warnings.ToList().ForEach(warning => Say($"Warning: {warning.Text}"));
        }

        Say("");
        Say($"Files: {folder} (start with report.html)");

        void Say(string line) => console.Profile.Out.Writer.WriteLine(Terminal.Plain(line));
    }

    private static string Outcome(CycleResult result)
    {
        var plan = result.Plan;
        if (plan.Schedule is not null)
        {
            var isAtRisk = plan.GoalMet && result.Ceiling!.Regions.Any(region => region.Status == CeilingStatus.AtRisk);
            var days = isAtRisk ? " once measures can act, though the risk is higher before that" : "";
            return $"the ceiling of {Wording.Height(result.Ceiling!.Ceiling)} is {(plan.GoalMet ? "kept" : "NOT kept")} "
                + $"in every region with {result.Inputs.Policy.Confidence:0.#%} confidence{days}, "
                + $"at a cost of {plan.Cost:0.####} a day in the first week. The later weeks are in {(plan.Menu is null ? "schedule" : "actions")}.csv.";
        }

        var covered = result.Plan.InScope.Count(included => included);
        var goal =
            $"The goal of {plan.MaxGrowth} is {(plan.GoalMet ? "met" : "NOT met")}, at a cost of {plan.Cost:0.####}"
            + (
                result.Inputs.Policy.UsesEarlierAdvice && plan.Menu is null
                    ? $" ({plan.ContinuousCost:0.####} without tiers and holds)."
                    : "."
            );
        return covered == 0 && result.Estimate.IsSmall ? "no restrictions, since the local cases are few."
            : covered == 0 ? "no restrictions, since no region is above the trigger incidence."
            : covered == plan.InScope.Length
                ? $"R {result.Spread.Reproduction.Recommended:0.00}, daily growth {plan.GrowthInScope:0.000}. {goal}"
            : $"daily growth {plan.GrowthInScope:0.000} where cases are above the "
                + $"trigger ({covered:N0} of {plan.InScope.Length:N0} regions). {goal}";
    }

    private static string[] Standing(CeilingStanding? standing) =>
        standing switch
        {
            null => [],
            { Chance: { } chance } => [$"{standing.Today / standing.Height:0%}", Wording.Chance(chance)],
            _ => [Choice.Name(standing.Status).Replace('-', ' '), ""],
        };

    private static void PrintRegions(IAnsiConsole console, CycleResult result)
    {
        var plan = result.Plan;
        var network = result.Inputs.Network;
        var estimate = result.Estimate;
        var boosted = result.Inputs.Policy.RecoveryBoost > 0;
        var table = new Table().Border(TableBorder.Rounded).AddColumn("Region");
        var advises = result.Inputs.Policy.Advises;
        var counted = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(result.Inputs.Model.Signal.Word());
        string[] measures =
            !advises ? []
            : plan.Menu is not null ? ["Contacts", "Measures"]
            : boosted ? ["Contacts", "Travel in", "Recovery"]
            : ["Contacts", "Travel in"];
        string[] watched = result.Ceiling is null ? [] : ["Of ceiling", "Chance over"];
        string[] headers = [$"{counted}/100k", "R (90%)", .. watched, .. measures];
        Array.ForEach(headers, header => table.AddColumn(new TableColumn(header).RightAligned()));

        var order = Enumerable
            .Range(0, network.RegionCount)
            .OrderBy(plan.ContactFactor)
            .ThenByDescending(result.WeeklyIncidence)
            .ToList();
        foreach (var i in order.Take(MostRows))
        {
            var interval = estimate.Reproduction(i).Interval;
            string[] cells =
            [
                network.Regions[i].Name ?? network.Regions[i].Id,
                $"{result.WeeklyIncidence(i):N0}",
                $"{estimate.Reproduction(i).Median:0.00} ({interval.Low:0.00}-{interval.High:0.00})",
                .. Standing(result.Ceiling?.Regions[i]),
                plan.Tiers[i] is { } tier
                    ? $"{tier.Name}: {Wording.Cut(plan.ContactFactor(i))}"
                    : Wording.Cut(plan.ContactFactor(i)),
                plan.Menu is null ? Wording.Cut(plan.TravelFactor(i)) : MenuWording.Names(result, plan.MeasuresIn(i)),
                $"{plan.RecoveryRise(i):+0%}",
            ];
            table.AddRow(cells.Take(table.Columns.Count).Select(Terminal.Cell));
        }

        console.Write(table);
        var rest = order.Count > MostRows ? $" {order.Count - MostRows:N0} more regions are in regions.csv." : "";
        var start = advises ? $" The plan is for {result.AsOf.AddDays(1):O} onward." : "";
        console.Profile.Out.Writer.WriteLine($"{counted} are for the week to {result.AsOf:O}.{start}{rest}");
    }
}

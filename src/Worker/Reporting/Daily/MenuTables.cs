using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Planning.Menus;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>The report's tables of named measures. Each is empty without a menu.</summary>
internal static class MenuTables
{
    /// <summary>What to start, keep and stop, and what each step buys.</summary>
    public static Html Steps(Advice advice)
    {
        var result = advice.Result;
        if (result.Steps.Count == 0)
        {
            return Html.Empty;
        }

        var table = Table(
            $"The steps from {result.AsOf.AddDays(1):d MMMM}",
            result.Steps,
            new Column<MenuStep>("Do", step => Html.Of($"<b>{step.Change.ToString()}</b>")),
            new Column<MenuStep>("Measure", step => Named(result.MenuFindings.Measures[step.Measure])) { Wraps = true },
            Text<MenuStep>("Where", step => MenuWording.Where(result, step.Regions, mostNamed: 8)),
            Text<MenuStep>("Cut in R (90% interval)", step => MenuWording.Effect(result, step.Measure)),
            new("Infections averted", step => Html.Of($"{MenuWording.Averted(step)}"), step => step.InfectionsAverted),
            Amount("Cost", step => step.Cost),
            Amount("Cost for each averted", step => step.CostPerInfection)
        );
        return Html.Join([table, Aside($"{MenuWording.StepsNote} The table of regions has each region's measures.")]);

        static Column<MenuStep> Amount(string header, Func<MenuStep, double?> value) =>
            new(header, step => Html.Of($"{MenuWording.Amount(value(step))}"), value);
    }

    /// <summary>In how many regions each measure is, week by week. Empty for a plan that has no weeks.</summary>
    public static Html Weeks(Advice advice)
    {
        var plan = advice.Result.Plan;
        var menu = advice.Result.Inputs.Policy.Menu;
        var used = menu
            .All.Members.Where(k => plan.Menu?.Weeks.Any(week => week.Any(set => set.Has(k))) ?? false)
            .ToList();
        if (plan.Schedule is not { } schedule || used.Count == 0)
        {
            return Html.Empty;
        }

        var weeks = schedule.Weeks.Select(week =>
            Number<int>(
                Timeline.Header(week),
                k => week.Measures!.Count(set => set.Has(k)) is > 0 and var count ? count : null,
                "N0"
            )
        );
        return Table(
            "Regions with each measure, by the first day of each week",
            used,
            [Text<int>("Measure", k => menu[k].Name), .. weeks]
        );
    }

    /// <summary>What each measure declares, beside what the reports show.</summary>
    public static Html Effects(Advice advice)
    {
        var findings = advice.Result.MenuFindings;
        if (findings.Measures.Count == 0)
        {
            return Html.Empty;
        }

        var table = Table(
            "Cuts in R, measure by measure",
            findings.Measures,
            new Column<MeasureFinding>("Measure", Named) { Wraps = true },
            Number<MeasureFinding>("Cost for a person and day", one => one.Item.Cost, "G4"),
            Number<MeasureFinding>("Declared", one => one.Item.Effect, "0%"),
            new(
                "Achieved (90% interval)",
                one => Html.Of($"{(one.Realised is { } cut ? MenuWording.Share(cut) : "–")}"),
                one => one.Realised?.Share
            ),
            Number<MeasureFinding>("Region-days in force", one => one.RegionDays, "N0"),
            Text<MeasureFinding>("Basis", one => Basis(findings, one))
        );
        return Html.Join([
            Heading("What each measure achieves"),
            table,
            Aside(
                "Learnt from how the reports of all regions changed after each measure started or stopped. "
                    + "What people changed by themselves at the same time is counted as the measure's."
            ),
        ]);
    }

    private static Html Named(MeasureFinding measure) =>
        measure.Item.Description is { } description
            ? Html.Of($"{measure.Item.Name}<small>{description}</small>")
            : Html.Of($"{measure.Item.Name}");

    private static string Basis(MenuFindings findings, MeasureFinding measure)
    {
        var menu = findings.Effects.Menu;
        var own = menu.SetOf([measure.Item.Name]);
        var partners = findings.Together.FirstOrDefault(group => group.Overlaps(own)).Except(own);
        return measure.Realised is null ? "No report shows it yet"
            : !partners.IsEmpty
                ? $"Always with {string.Join(", ", menu.Names(partners))}: only the joint effect is learnt"
            : measure.IsIdle ? "The reports show no effect"
            : measure.IsMostlyPrior ? "Mostly as declared"
            : "Mostly from the reports";
    }
}

using EpiNet.Pipeline;
using EpiNet.Pipeline.Planning;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>The plan by region and week.</summary>
internal static class Timeline
{
    private const int MostRegions = 120;

    /// <summary>Empty for a plan that has no weeks, whose one step is in the table of regions.</summary>
    public static Html Of(Advice advice, InForce inForce)
    {
        var result = advice.Result;
        if (result.Plan.Schedule is not { } schedule)
        {
            return Html.Empty;
        }

        var regions = advice.RegionsByUrgency();
        Column<int>[] columns =
        [
            new("Region", advice.RegionLink) { Wraps = true },
            .. inForce.IsKnown ? [Step("In force", inForce.Today)] : Array.Empty<Column<int>>(),
            .. schedule.Weeks.Select(week => Step(Header(week), i => Factor(result, week, i))),
        ];
        var some =
            regions.Count > MostRegions
                ? $", for the {MostRegions} most restricted regions. Choose any other to see its own"
                : "";
        return Html.Of(
            $"<div class=\"timeline\">{Table($"The plan, by the first day of each week{some}", [.. regions.Take(MostRegions)], columns)}</div>"
        );

        Column<int> Step(string header, Func<int, double> factor) =>
            new(
                header,
                i => Html.Of($"<span class=\"step{Grade(factor(i))}\">{inForce.Name(factor(i))}</span>"),
                i => 1 - factor(i)
            );
    }

    public static string Header(ScheduledWeek week) => $"{week.FirstDay:d MMM}";

    public static double Factor(CycleResult result, ScheduledWeek week, int region) =>
        week.Factors[result.Inputs.Network.Links.Self(region)];

    /// <summary>From 0 to 4: how dark a factor is drawn.</summary>
    public static int Grade(double factor) => MapLayers.CutSteps.Count(step => 1 - factor >= step);
}

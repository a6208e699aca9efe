using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Charts;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>The dialog that shows one region alone, and the data from which <c>region.js</c> fills it.</summary>
internal static class RegionPanel
{
    private static readonly Html Script = Html.Asset("region.js");

    public static Html Of(Advice advice, PlacePlots plots)
    {
        var result = advice.Result;
        var warnings = WarningGroup
            .Of(advice.Warnings)
            .SelectMany(group =>
                group.Warnings.SelectMany(
                    warning => warning.Regions,
                    (warning, i) => (Region: i, group.Title, warning.Text)
                )
            )
            .ToLookup(entry => entry.Region);
        using var data = new PageData();
        data.Open();
        for (var i = 0; i < result.Regions.Count; i++)
        {
            data.Open().Open();
            foreach (var plot in plots.Of(i))
            {
                plot.WriteTo(data);
            }

            data.Close().Open();
            foreach (var week in result.Plan.Schedule?.Weeks ?? [])
            {
                var factor = Timeline.Factor(result, week, i);
                data.Open()
                    .Add(Timeline.Header(week))
                    .Add(plots.InForce.Name(factor))
                    .Add(Timeline.Grade(factor))
                    .Close();
            }

            data.Close().Open();
            foreach (var (_, title, text) in warnings[i])
            {
                data.Open().Add(title).Add(text).Close();
            }

            data.Close().Close();
        }

        data.Close();
        return Html.Of(
            $"""
            <dialog id="region" aria-labelledby="region-name" data-today="{result.AsOf:O}" data-spells="{Plot.SpellsLabel}">
            <form method="dialog"><h2 id="region-name"></h2><button>Close</button></form>
            <p class="quiet">{advice.Jurisdiction.Heading}, with data to {result.AsOf:d MMMM yyyy}.</p><div></div></dialog>
            {Html.Data("region-data", data)}
            <script>{Script}</script>
            """
        );
    }
}

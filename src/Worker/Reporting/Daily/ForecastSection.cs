using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Charts;
using EpiNet.Worker.Reporting.Markup;
using static EpiNet.Worker.Reporting.Markup.Parts;
using static EpiNet.Worker.Writing.Wording;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>The forecasts of counts and of hospitals, with and without the plan, and how earlier ones fared.</summary>
internal static class ForecastSection
{
    /// <summary>With more regions than this, only the most urgent have a chart in the page itself.</summary>
    private const int MostCharts = 60;
    private const int ChartsOfMany = 12;

    public static IEnumerable<Html> Content(Advice advice, PlacePlots plots)
    {
        var result = advice.Result;
        var hospitals = result.Hospitals;
        yield return Paragraph(Summary(advice, plots));
        yield return Outlook(advice, plots.Counts(null), result.Forecast, result.ForecastUnderPlan);
        yield return Outlook(advice, plots.Beds(null), hospitals?.Occupancy?.Forecast, hospitals?.Occupancy?.UnderPlan);
        yield return Outlook(
            advice,
            plots.Admissions(null),
            hospitals?.Admissions?.Forecast,
            hospitals?.Admissions?.UnderPlan
        );
        yield return Aside(
            "A 90% interval should hold the truth nine times in ten."
                + (
                    result.Estimate.IsSmall
                        ? ""
                        : " The forecast expects trends to fade as this feed's earlier ones did, so its later weeks differ from today's rates."
                )
                + (
                    hospitals?.Targets().Any(target => target.Forecast.Today.Contains(null)) == true
                        ? " Some regions lack recent reports from hospitals, so those have no total: choose a region to see its own."
                        : ""
                )
        );
        yield return result.Regions.Count > 1 ? Regions(advice, plots) : Html.Empty;
        yield return Html.Join(ForecastRecord.Content(advice, plots));
    }

    private static string Summary(Advice advice, PlacePlots plots)
    {
        var result = advice.Result;
        var week = plots.LastWeek(null);
        var counted = advice.Counted();
        var last =
            double.IsNaN(week) ? ""
            : result.Nowcast?.For(null) is [.., var newest]
                ? $"The last week has {newest.Reported:N0} {counted} so far. Reports arrive late, so it is expected to end at about "
                    + $"{About(week)} (90% interval {About(newest.Final.At(0.05))} to {About(newest.Final.At(0.95))}). "
            : $"The last week had {About(week)} reported {counted}. ";
        return last
            + (
                result.Inputs.Policy.Advises
                    ? $"In four weeks the model expects {advice.Counted(result.Forecast.Total(CaseForecast.Weeks).Median)} a week if nothing changes, "
                        + $"and {About(result.ForecastUnderPlan.Total(CaseForecast.Weeks).Median)} under the plan. "
                        + $"They are reported about {result.Inputs.Model.DelayDays} days after infection, so no measure shows before then."
                    : Headline.Outlook(advice)
            );
    }

    private static Html Outlook(Advice advice, Plot? plot, CaseForecast? without, CaseForecast? with)
    {
        if (plot is null || without is null || with is null)
        {
            return Html.Empty;
        }

        Column<int>[] columns = advice.Result.Inputs.Policy.Advises
            ? [Weeks("If nothing changes", without), Weeks("Under the plan", with)]
            : [Weeks("Forecast", without)];
        return SideBySide(
            plot.Figure(),
            Table(
                "With 90% intervals",
                [.. CaseForecast.Horizons],
                [new Column<int>("Week to", week => Html.Of($"{without.EndOf(week):d MMM}")), .. columns]
            )
        );

        static Column<int> Weeks(string header, CaseForecast forecast) =>
            new(header, week => Cell(forecast.Total(week)), week => forecast.Total(week).Median);
    }

    private static Html Cell(Quantiles count) =>
        Html.Of($"{About(count.Median)}<small>{About(count.At(0.05))}–{About(count.At(0.95))}</small>");

    /// <summary>For paper, and for readers without scripts.</summary>
    private static Html Regions(Advice advice, PlacePlots plots)
    {
        var all = advice.RegionsByUrgency();
        var shown = all.Take(all.Count > MostCharts ? ChartsOfMany : all.Count)
            .Select(i => plots.Counts(i) with { Caption = advice.RegionName(i) })
            .ToList();
        return Folded(
            $"{advice.Counted().Capitalised()} a week in {(shown.Count < all.Count ? $"the first {shown.Count} regions of the table" : "each region")}",
            Html.Join([shown[0].Legend(), Gallery(shown.ConvertAll(plot => plot.Figure(small: true)))])
        );
    }
}

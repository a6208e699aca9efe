using EpiNet.Pipeline;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Charts;
using EpiNet.Worker.Reporting.Markup;
using static EpiNet.Worker.Reporting.Markup.Parts;
using static EpiNet.Worker.Writing.Wording;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>Reported cases and the forecast fans, with and without the plan.</summary>
internal static class ForecastSection
{
    private const int PastWeeks = 10;

    public static IEnumerable<Html> Content(Advice advice)
    {
        var result = advice.Result;
        var without = result.Forecast;
        var with = result.ForecastUnderPlan;
        DatedSeries[] past =
        [
            .. result.Regions.Select((_, i) => result.Inputs.Observations.Cases(i).LastWeeks(PastWeeks)),
        ];
        var total = DatedSeries.Sum(past);
        var lastWeek = total.Counts[^1];

        yield return Paragraph(
            (double.IsNaN(lastWeek) ? "" : $"The last week had {About(lastWeek)} reported cases. ")
                + "In four weeks the model expects "
                + $"{About(without.Total(CaseForecast.Weeks).Median)} a week if nothing changes, "
                + $"and {About(with.Total(CaseForecast.Weeks).Median)} under the plan. "
                + $"Cases are reported about {result.Inputs.Model.DelayDays} "
                + "days after infection, so no measure shows before then."
        );
        yield return advice.Warnings(Topic.Forecast);
        yield return Chart.Legend(
            (Stroke.Data, "Reported"),
            (Stroke.Without, "If nothing changes"),
            (Stroke.Plan, "Under the plan")
        );
        yield return SideBySide(
            Frame(result, null, total)
                .WithFan(Stroke.Without, Fan.Of(without, null, lastWeek))
                .Figure("Cases a week if nothing changes"),
            Frame(result, null, total)
                .WithFan(Stroke.Plan, Fan.Of(with, null, lastWeek))
                .Figure("Cases a week under the plan")
        );
        yield return Aside(
            "Bands are 50% and 90% intervals. The forecast starts from the same estimate as the plan and expects trends to fade, "
                + "so its later weeks differ from today's rates."
        );
        yield return Table(
            "Cases a week, with 90% intervals",
            [.. CaseForecast.Horizons],
            new Column<int>("Week to", week => Html.Of($"{without.EndOf(week):d MMM}")),
            new("If nothing changes", week => Cell(without.Total(week)), week => without.Total(week).Median),
            new("Under the plan", week => Cell(with.Total(week)), week => with.Total(week).Median)
        );
        yield return Heading("Cases a week by region, with 50% intervals");
        yield return Gallery([.. advice.RegionsByUrgency().Select(RegionChart)]);

        Html RegionChart(int i) =>
            Frame(result, i, past[i])
                .WithFan(Stroke.Without, Fan.Of(without, i, past[i].Counts[^1]), wide: false)
                .WithFan(Stroke.Plan, Fan.Of(with, i, past[i].Counts[^1]), wide: false)
                .Figure(advice.RegionName(i));
    }

    private static Html Cell(Quantiles cases) =>
        Html.Of(
            $"{About(cases.Median)}<br><span class=\"quiet\">{About(cases.At(0.05))}–{About(cases.At(0.95))}</span>"
        );

    /// <summary>A place's reported weeks, on axes with room for both forecasts.</summary>
    private static Chart Frame(CycleResult result, int? region, DatedSeries past)
    {
        var small = region is not null;
        var weeks = CaseForecast
            .Horizons.SelectMany(week =>
                new[] { result.Forecast.For(region, week), result.ForecastUnderPlan.For(region, week) }
            )
            .ToList();

        // The widest band would flatten everything else, so the axis stops a little above the medians.
        var likely = past.Counts.Where(double.IsFinite).Concat(weeks.Select(week => week.Median)).Max();
        var top = Math.Max(4, Math.Clamp(weeks.Max(week => week.At(small ? 0.75 : 0.95)), likely, 2 * likely));
        var dates = Axis.Dates(past.FirstEnd, result.Forecast.EndOf(CaseForecast.Weeks), result.AsOf, 4);
        var reported = past.Points.Select(point => ((double)point.End.DayNumber, point.Count)).ToList();
        return new Chart(dates, Axis.Numbers(0, top, small ? 4 : 6), small)
            .Moment(result.AsOf.DayNumber)
            .Line(Stroke.Data, reported)
            .Dots(Stroke.Data, reported);
    }
}

using EpiNet.Pipeline.Forecasting;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Worker.Reporting.Charts;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Running;
using static EpiNet.Worker.Publishing.Wording;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>Reported cases and the forecast fans, with and without the plan.</summary>
internal static class ForecastSection
{
    private const int PastWeeks = 10;

    public static IEnumerable<Html> Content(Advice advice)
    {
        var (result, observations) = (advice.Result, advice.Result.Inputs.Observations);
        var (without, with, weeks) = (result.Forecast, result.ForecastUnderPlan, Math.Min(PastWeeks, observations.Days / 7));
        double[][] past = [.. observations.Regions.Select(counts => Enumerable.Range(0, weeks)
            .Select(week => observations.Days - 1 - (7 * (weeks - 1 - week))).Select(last => 7 * Series.Window(counts.Confirmed, last - 6, last).Mean)
            .ToArray())];
        double[] total = [.. Enumerable.Range(0, weeks).Select(week => past.Sum(region => region[week]))];

        yield return Paragraph($"{(double.IsNaN(total[^1]) ? "" : $"The last week had {About(total[^1])} reported cases. ")}In four weeks the model expects " +
            $"{About(Fan.Median(without.Total[^1]))} a week if nothing changes, and {About(Fan.Median(with.Total[^1]))} under the plan. " +
            $"Cases are reported about {result.Inputs.Model.DelayDays} days after infection, so no measure shows before then.");
        yield return advice.Warnings(Topic.Forecast);
        yield return Chart.Legend((Stroke.Data, "Reported"), (Stroke.Without, "If nothing changes"), (Stroke.Plan, "Under the plan"));
        yield return SideBySide(
            Frame(result.AsOf, total, without.Total, with.Total, small: false)
                .WithFan(Stroke.Without, Fan.From(result.AsOf, total[^1], without.Total)).Figure("Cases a week if nothing changes"),
            Frame(result.AsOf, total, without.Total, with.Total, small: false)
                .WithFan(Stroke.Plan, Fan.From(result.AsOf, total[^1], with.Total)).Figure("Cases a week under the plan"));
        yield return Aside("Bands are 50% and 90% intervals. The forecast weighs the last days most and expects trends to fade, " +
            "so it can differ from the steady rates that the plan is made for.");
        yield return Table(
            "Cases a week, with 90% intervals", [.. Enumerable.Range(0, CaseForecast.Weeks)],
            new Column<int>("Week to", week => Html.Of($"{result.AsOf.AddDays(7 * (week + 1)):d MMM}")),
            new("If nothing changes", week => Cell(without.Total[week]), week => Fan.Median(without.Total[week])),
            new("Under the plan", week => Cell(with.Total[week]), week => Fan.Median(with.Total[week])));
        yield return Heading("Cases a week by region, with 50% intervals");
        yield return Gallery([.. advice.RegionsByUrgency().Select(i => Frame(result.AsOf, past[i], without.Regions[i], with.Regions[i], small: true)
            .WithFan(Stroke.Without, Fan.From(result.AsOf, past[i][^1], without.Regions[i]), wide: false)
            .WithFan(Stroke.Plan, Fan.From(result.AsOf, past[i][^1], with.Regions[i]), wide: false).Figure(advice.RegionName(i)))]);
    }

    private static Html Cell(double[] quantiles) =>
        Html.Of($"{About(Fan.Median(quantiles))}<br><span class=\"quiet\">{About(Fan.At(quantiles, 0.05))}–{About(Fan.At(quantiles, 0.95))}</span>");

    /// <summary>The reported weeks, on axes with room for both forecasts.</summary>
    private static Chart Frame(DateOnly origin, double[] past, double[][] without, double[][] with, bool small)
    {
        // The widest band would flatten everything else, so the axis stops a little above the medians.
        var likely = past.Where(double.IsFinite).Concat(without.Concat(with).Select(Fan.Median)).Max();
        var top = Math.Max(4, Math.Clamp(without.Concat(with).Max(week => Fan.At(week, small ? 0.75 : 0.95)), likely, 2 * likely));
        var dates = Axis.Dates(origin.AddDays(-7 * (past.Length - 1)), origin.AddDays(7 * CaseForecast.Weeks), origin, 4);
        var reported = past.Select((cases, week) => ((double)origin.DayNumber - (7 * (past.Length - 1 - week)), cases)).ToList();
        return new Chart(dates, Axis.Numbers(0, top, small ? 4 : 6), small).Moment(origin.DayNumber).Line(Stroke.Data, reported).Dots(Stroke.Data, reported);
    }
}

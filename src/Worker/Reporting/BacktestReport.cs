using EpiNet.Worker.Backtesting;
using EpiNet.Worker.Reporting.Charts;
using EpiNet.Worker.Reporting.Markup;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting;

/// <summary>The page that <c>backtest</c> writes.</summary>
internal static class BacktestReport
{
    /// <summary>Each chart has a point for every origin, so only the largest regions get one.</summary>
    private const int MostCharts = 300;

    public static Page Page(Backtest backtest, IReadOnlyList<ScoreRow> rows)
    {
        var first = backtest.Forecasts[0].Origin;
        var last = backtest.Forecasts[^1].Origin;
        var byRegion = rows.Where(row => row is { Model: "epinet", Location: not null })
            .GroupBy(row => row.Location)
            .Select(place => place.FirstOrDefault(row => row.Horizon == "1-2") ?? place.First())
            .ToList();
        var largest = Enumerable
            .Range(0, backtest.Regions.Count)
            .OrderByDescending(i => backtest.Regions[i].Population)
            .Take(MostCharts);
        return new Page(
            $"Backtest: {backtest.Name}",
            $"{backtest.Forecasts.Count:N0} origins from {first:d MMMM yyyy} to {last:d MMMM yyyy}",
            Html.Join([
                Section(
                    "skill",
                    "How good were the forecasts?",
                    Paragraph(
                        "Each forecast was made from the rows up to its own date, "
                            + "and scored against the cases as published."
                    ),
                    Html.Join(backtest.Notes.Select(note => Notice("Note", note))),
                    SkillTable.Of(
                        "All regions' forecasts",
                        [.. rows.Where(row => row.Location is null && row.Model != "baseline")],
                        row => row.Skill,
                        Text<ScoreRow>("Model", row => row.Model switch
                            {
                                "against" => Path.GetFileName(backtest.Against!.File),
                                "epinet" => "EpiNet",
                                _ => "EpiNet, same targets",
                            }),
                        new Column<ScoreRow>("Weeks", row => Html.Of($"{row.Horizon}"))
                    ),
                    Aside(SkillTable.Explanation),
                    Chart.Legend((Stroke.Data, "Reported"), (Stroke.Plan, "Forecast, with 50% and 90% intervals")),
                    SideBySide(
                        Track(null, 1, small: false).Figure("Cases a week, forecast one week ahead"),
                        Track(null, 2, small: false).Figure("Two weeks ahead")
                    )
                ),
                Section(
                    "regions",
                    "And in each region?",
                    SkillTable.Of(
                        "By region",
                        byRegion,
                        row => row.Skill,
                        Text<ScoreRow>("Region", row => row.Location),
                        new Column<ScoreRow>("Weeks", row => Html.Of($"{row.Horizon}"))
                    ),
                    Heading("Cases a week, forecast one week ahead"),
                    Gallery([
                        .. largest.Select(i =>
                            Track(i, 1, small: true).Figure(backtest.Regions[i].Name ?? backtest.Regions[i].Id)
                        ),
                    ])
                ),
            ])
        );

        Chart Track(int? region, int horizon, bool small)
        {
            var fan = backtest
                .Forecasts.Select(one => (Date: one.EndOf(horizon), Quantiles: one.For(region, horizon)))
                .ToList();
            var truth = fan.Select(point =>
                    ((double)point.Date.DayNumber, Cases: backtest.Truth.WeekTo(region, point.Date))
                )
                .ToList();
            var top = truth
                .Select(point => point.Cases)
                .Where(double.IsFinite)
                .Concat(fan.Select(point => point.Quantiles.At(0.75)))
                .Append(4)
                .Max();
            return new Chart(
                Axis.Dates(fan[0].Date, fan[^1].Date, fan[0].Date, small ? 3 : 4),
                Axis.Numbers(0, top, small ? 4 : 6),
                small
            )
                .WithFan(Stroke.Plan, fan)
                .Dots(Stroke.Data, truth);
        }
    }
}

using EpiNet.Worker.Tests.Backtesting;
using EpiNet.Worker.Tests.Nowcasting;
using MathNet.Numerics.Distributions;

namespace EpiNet.Worker.Tests.Hubs;

/// <summary>A weekly feed with the same wave every year, and a holiday week that halves the reports.</summary>
public sealed class SeasonTests : IDisposable
{
    private const int Peak = 26;
    private const int Holiday = 20;

    private static readonly DateOnly FirstWeek = new(2019, 7, 6);

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(1, "disease: influenza, ")]
    [InlineData(2, "")]
    public async Task Earlier_years_foretell_the_holiday_and_the_turn(int years, string disease)
    {
        var start = 52 * years;
        var beforeHoliday = await ForecastAsync(firstWeek: 0, start + Holiday - 2, disease);
        Assert.InRange(beforeHoliday[1] / Math.Sqrt(beforeHoliday[0] * beforeHoliday[2]), 0.4, 0.75);

        var withYears = await ForecastAsync(firstWeek: 0, start + Peak + 1, disease);
        var without = await ForecastAsync(firstWeek: start, start + Peak + 1, disease);
        var truth = 3 * Mean(Peak + 5);
        Assert.InRange(Math.Abs(Math.Log(withYears[3] / truth)), 0, 0.75 * Math.Abs(Math.Log(without[3] / truth)));
    }

    [Fact]
    public async Task A_season_that_keeps_missing_loses_its_say()
    {
        // The second year grows steadily through the weeks in which the first fell.
        static double Count(int week) => week < 52 ? Mean(week) : 30 * Math.Exp(0.12 * (week - 52));
        var backtest = await Backtests.WeeklyAsync(
            Write(0, Count, "disease: influenza, "),
            FirstWeek.AddDays(7 * 86),
            1
        );
        Assert.InRange(backtest.Forecasts[0].For(0, week: 3).Median / Count(89), 0.85, 1.15);
    }

    [Fact]
    public async Task A_plan_moves_the_seasonal_forecast()
    {
        var config = Write(0, Mean, "disease: influenza, ");
        await File.WriteAllTextAsync(
            config,
            (await File.ReadAllTextAsync(config)).Replace(
                "goal: monitor",
                "trigger_incidence: 0",
                StringComparison.Ordinal
            )
        );
        var result = (await Cycles.ComputeAsync(config, FirstWeek.AddDays(7 * (52 + 16)))).Result;
        Assert.InRange(result.ForecastUnderPlan.Total(4).Median / result.Forecast.Total(4).Median, 0, 0.7);
    }

    public void Dispose() => scratch.Dispose();

    private static double Mean(int week) =>
        (30 + (3000 * Math.Exp(-Math.Pow(((week % 52) - Peak) / 5.0, 2) / 2))) * (week % 52 == Holiday ? 0.5 : 1);

    /// <summary>The medians of the total, by week.</summary>
    private async Task<double[]> ForecastAsync(int firstWeek, int origin, string disease)
    {
        var backtest = await Backtests.WeeklyAsync(Write(firstWeek, Mean, disease), FirstWeek.AddDays(7 * origin), 1);
        return [.. Enumerable.Range(1, 4).Select(week => backtest.Forecasts[0].Total(week).Median)];
    }

    private string Write(int firstWeek, Func<int, double> mean, string disease)
    {
        var random = new Random(1);
        var rows =
            from week in Enumerable.Range(firstWeek, 140 - firstWeek)
            from region in LateOutbreak.Regions
            select $"{FirstWeek.AddDays(7 * week):O},{region},{Poisson.Sample(random, Math.Min(1e4, mean(week)))}\n";
        scratch.Write("feed.csv", "date,region,confirmed\n" + string.Concat(rows));
        var config = LateOutbreak.Configure(scratch, "source: feed.csv");
        return scratch.Write(
            config,
            File.ReadAllText(config).Replace("model: {", $"model: {{{disease}", StringComparison.Ordinal)
        );
    }
}

using EpiNet.Pipeline.Model;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Tests.Backtesting;
using MathNet.Numerics.Distributions;

namespace EpiNet.Worker.Tests.Signals;

/// <summary>Weekly cases in three regions, and a second signal.</summary>
public sealed class SignalTests : IDisposable
{
    private const int Weeks = 70;
    private const string Visits = "share: percent, columns: {visits: value}";

    private static readonly string[] Regions = ["North", "South", "East"];
    private static readonly DateOnly FirstWeek = new(2024, 1, 6);

    private readonly Scratch scratch = new();

    /// <summary>By region, then week: the mean cases. Growth wanders, so that the past alone does not foretell it.</summary>
    private readonly double[][] course = Courses();

    [Theory]
    [InlineData(Visits)]
    [InlineData("counts: new, columns: {wastewater: value}")]
    public async Task A_signal_that_runs_a_week_ahead_improves_the_forecast(string keys)
    {
        var alone = await ScoreAsync(Write());
        var informed = await ScoreAsync(Write(keys, (i, week) => course[i][week + 1] / 1000));
        Assert.InRange(informed / alone, 0, 0.9);
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("frozen")]
    [InlineData("late")]
    public async Task A_useless_signal_does_little_harm(string kind)
    {
        var random = new Random(7);
        var alone = await BacktestAsync(Write());
        var config = Write(Visits, (i, week) => kind switch
            {
                "noise" => LogNormal.Sample(random, 0, 0.3),
                "frozen" => 1.5,
                _ => course[i][Math.Max(0, week - 4)] / 1000,
            });
        var misled = await BacktestAsync(config);
        Assert.InRange(misled.Pooled("epinet", "1-2").Score / alone.Pooled("epinet", "1-2").Score, 0, 1.05);

        // R's error here is about 0.1, so this is 2% of it.
        var shifts = misled.Reproduction.Zip(alone.Reproduction, (one, other) =>
            Math.Abs(Math.Log(one.Estimate.Median / other.Estimate.Median))
        );
        Assert.InRange(shifts.Average(), 0, 0.002);
    }

    [Fact]
    public async Task A_signal_that_is_not_used_changes_nothing()
    {
        var alone = await ScoreAsync(Write());
        var config = Write(Visits, (i, week) => course[i][week + 1] / 1000, model: "signals: {visits: {use: false}}");
        Assert.Equal(alone, await ScoreAsync(config));
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2.5, "higher")]
    [InlineData(0.4, "lower")]
    public async Task Signals_that_part_are_named(double factor, string? direction)
    {
        var config = Write(Visits, (i, week) => course[i][week] / 1000 * (week >= Weeks - 3 ? factor : 1));
        var advice = await Cycles.ComputeAsync(config);
        var warnings = advice
            .Warnings.Where(one => one.Text.StartsWith("The signals disagree", StringComparison.Ordinal))
            .ToList();

        Assert.Equal(direction is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning =>
            Assert.Matches($"visits were [0-9]+% {direction} than the cases", warning.Text)
        );
        Assert.Contains("Do the signals agree?", advice.WriteTo(scratch).Text("report.html"));
    }

    [Theory]
    [InlineData("true")]
    [InlineData("false")]
    public async Task When_testing_ends_the_admissions_keep_R(string usesCases)
    {
        // Infections grow by 2% a day, which is an R of 1.1, while the share that is found falls to 0.3 of itself.
        var random = new Random(3);
        var rows =
            from day in Enumerable.Range(0, 112)
            from region in Regions
            let infections = 3000 * Math.Exp(0.02 * day)
            let found = 0.3 * Math.Pow(0.3, Math.Max(0, day - 83) / 28.0)
            select $"{FirstWeek.AddDays(day):O},{region},{Poisson.Sample(random, found * infections)},{Poisson.Sample(random, 0.02 * infections)}\n";
        scratch.Write(
            "regions.csv",
            "region,population\n" + string.Concat(Regions.Select(region => $"{region},900000000\n"))
        );
        scratch.Write("feed.csv", "date,region,confirmed,admitted\n" + string.Concat(rows));
        var config = scratch.Write(
            "testing.yaml",
            "name: t\nregions: {source: regions.csv}\nfeeds: [{source: feed.csv, counts: new, columns: {admissions: admitted}}]\n"
                + $"model: {{disease: covid-19, signals: {{cases: {{use: {usesCases}}}}}}}\n"
        );
        var advice = await Cycles.ComputeAsync(config);

        Assert.InRange(advice.Result.Estimate.OverallReproduction().Median, 1.02, 1.2);
        Assert.Contains(advice.Warnings, warning => warning.Text.Contains("R rests on both"));
    }

    [SkippableFact]
    public async Task A_copy_of_cases_that_begin_after_quiet_weeks_leaves_the_infections_as_they_are()
    {
        var folder = Checkout.RealData("us-counties");
        var alone = await InfectedAsync("confirmed");
        Near.Relative(alone, await InfectedAsync("confirmed", "visits"), 0.1);

        async Task<double> InfectedAsync(params string[] measures)
        {
            var feeds = measures.Select(measure =>
                $"{{source: '{folder}/confirmed.csv', counts: cumulative, layout: wide, measure: {measure}, columns: {{region: FIPS}}}}"
            );
            var config = scratch.Write(
                "copy.yaml",
                $"name: copy\nregions: {{source: '{folder}/regions.csv'}}\nmobility: {{source: '{folder}/mobility.csv'}}\n"
                    + $"feeds: [{string.Join(", ", feeds)}]\npolicy: {{goal: monitor}}\n"
            );
            var result = (await Cycles.ComputeAsync(config, new DateOnly(2020, 5, 1))).Result;
            Assert.Equal(measures.Length - 1, result.Estimate.Posterior.OtherSignals.Count);
            return result
                .Regions.Zip(result.Estimate.Today.Infected, (region, share) => region.Population * share)
                .Sum();
        }
    }

    [Fact]
    public async Task Each_signal_is_published_beside_what_was_expected()
    {
        var config = Write(Visits, (i, week) => week > 60 && i == 2 ? double.NaN : course[i][week] / 1000);
        var rows = (await Cycles.ComputeAsync(config)).WriteTo(scratch).Table("signals.csv");

        Assert.Equal(
            "date,region,signal,reported,expected,expected_low,expected_high,ratio",
            string.Join(',', rows[0].Cells.Keys)
        );
        var last = rows.Where(row =>
                (row["date"], row["signal"]) == ($"{FirstWeek.AddDays(7 * (Weeks - 1)):O}", "visits")
            )
            .ToList();
        Assert.Equal(course[0][Weeks - 1] / 1000, last[0].Number("reported"), 1e-3);
        Assert.Equal("", last[2]["reported"]);

        // Three in ten infections are taken to be cases, and the share is a thousandth of the cases.
        Near.Relative(0.3 / 1000, last[0].Number("ratio"), 0.15);
        var known = rows.Where(row => row["reported"] != "" && row["expected"] != "").ToList();
        Assert.InRange(
            known.Average(row =>
                row.Number("expected_low") <= row.Number("reported")
                && row.Number("reported") <= row.Number("expected_high")
                    ? 1.0
                    : 0
            ),
            0.85,
            1
        );
    }

    [Theory]
    [InlineData("share: percent, per: 100, columns: {visits: value}", "", "cannot stand beside 'per'")]
    [InlineData("share: percent, counts: cumulative, columns: {visits: value}", "", "goes with 'counts: new'")]
    [InlineData("share: percent, columns: {deaths: value}", "", "is for 'visits' or 'confirmed' alone")]
    [InlineData("share: percent", "", "needs 'visits' or 'confirmed'")]
    [InlineData(Visits, "signals: {visits: {delay_days: 3, delay_deviation_days: 4}}", "from 0.1 to delay_days (3)")]
    [InlineData(Visits, "generation_days_error: 1", "needs generation_days or disease")]
    public void Keys_that_contradict_each_other_are_refused(string keys, string model, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<UsageException>(() => ConfigurationFile.Load(Write(keys, (_, _) => 1, model))).Message
        );

    [Fact]
    public async Task A_percentage_that_is_declared_a_fraction_is_refused()
    {
        var config = Write("share: fraction, columns: {visits: value}", (_, _) => 2.5);
        var error = await Assert.ThrowsAsync<UnusableDataException>(() => Cycles.ComputeAsync(config));
        Assert.Matches(
            "other.csv, line 2.* is not a share from 0 to 1. For percentages, set 'share: percent'",
            error.Message
        );
    }

    [SkippableFact]
    public async Task Emergency_visits_improve_the_forecast_of_US_admissions()
    {
        var from = new DateOnly(2025, 7, 3);
        var alone = await Backtests.WeeklyAsync(Checkout.RealData("us-covid/epinet.yaml"), from, 10);
        var informed = await Backtests.WeeklyAsync(Checkout.RealData("us-covid/signals.yaml"), from, 10);
        Assert.InRange(informed.Pooled("epinet", "1-4").Score / alone.Pooled("epinet", "1-4").Score, 0, 0.95);
    }

    public void Dispose() => scratch.Dispose();

    private static double[][] Courses()
    {
        var random = new Random(1);
        return Array.ConvertAll(Regions, _ =>
        {
            var (level, growth) = (0.0, 0.0);
            var weeks = new double[Weeks + 1];
            for (var week = 0; week < weeks.Length; week++)
            {
                growth = (0.5 * growth) - (0.05 * level) + Normal.Sample(random, 0, 0.1);
                level += growth;
                weeks[week] = 500 * Math.Exp(level);
            }

            return weeks;
        });
    }

    private static async Task<double> ScoreAsync(string config) =>
        (await BacktestAsync(config)).Pooled("epinet", "1-2").Score;

    private static Task<Worker.Backtesting.Backtest> BacktestAsync(string config) =>
        Backtests.WeeklyAsync(config, FirstWeek.AddDays(7 * 40), 26);

    private static string Rows(string header, Func<int, int, double> value) =>
        $"date,region,{header}\n"
        + string.Concat(
            from week in Enumerable.Range(0, Weeks)
            from i in Enumerable.Range(0, Regions.Length)
            let cell = value(i, week)
            where !double.IsNaN(cell)
            select FormattableString.Invariant($"{FirstWeek.AddDays(7 * week):O},{Regions[i]},{cell:0.####}\n")
        );

    private string Write(string? keys = null, Func<int, int, double>? signal = null, string model = "")
    {
        var random = new Random(2);
        scratch.Write("regions.csv", SmallOutbreak.Regions);
        scratch.Write("cases.csv", Rows("confirmed", (i, week) => Poisson.Sample(random, course[i][week])));
        scratch.Write("other.csv", Rows("value", signal ?? ((_, _) => 0)));
        var other = keys is null ? "" : $", {{source: other.csv, {keys}}}";
        return scratch.Write(
            "signals.yaml",
            $"name: signals\nregions: {{source: regions.csv}}\nfeeds: [{{source: cases.csv, counts: new}}{other}]\nmodel: {{immunity_days: 200, {model}}}\n"
        );
    }
}

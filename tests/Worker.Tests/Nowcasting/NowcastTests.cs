using EpiNet.Worker.Advising;
using EpiNet.Worker.Tests.Backtesting;
using Xunit.Abstractions;

namespace EpiNet.Worker.Tests.Nowcasting;

/// <summary>Feeds with a version column, on outbreaks whose truth is known.</summary>
public sealed class NowcastTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(1, 0.025)]
    [InlineData(1, -0.02)]
    [InlineData(7, 0.025)]
    [InlineData(7, -0.02)]
    public async Task R_and_the_incidence_are_unbiased(int period, double growth)
    {
        var reproduction = new List<double>();
        var incidence = new List<double>();
        var covered = new List<bool>();
        for (var seed = 0; seed < 12; seed++)
        {
            var lateness = period == 1 ? LateOutbreak.Daily : LateOutbreak.Weekly;
            var outbreak = new LateOutbreak(seed, growth, period, reports: 112 / period, _ => lateness);
            var advice = await Cycles.ComputeAsync(outbreak.Write(scratch, firstVersion: 56 / period));
            Assert.False(advice.Degraded, string.Join('\n', advice.Warnings));
            for (var i = 0; i < LateOutbreak.Regions.Length; i++)
            {
                var final = outbreak.FinalWeek(i);
                var nowcast = advice.Result.Nowcast!.For(i)[^1].Final;
                reproduction.Add(advice.Result.Estimate.Reproduction(i).Median / LateOutbreak.Reproduction(growth));
                incidence.Add(advice.Result.WeeklyIncidence(i) / (final * 100_000 / LateOutbreak.Population));
                covered.Add(nowcast.At(0.05) <= final && final <= nowcast.At(0.95));
            }
        }

        output.WriteLine(
            $"R {reproduction.Average():0.0000}, incidence {incidence.Average():0.0000}, covered {covered.Count(held => held)}"
        );
        Assert.InRange(reproduction.Average(), 0.98, 1.02);
        Assert.InRange(incidence.Average(), 0.95, 1.05);
        Assert.InRange(covered.Count(held => held), 0.85 * covered.Count, covered.Count);
    }

    [Theory]
    [InlineData("weekdays")]
    [InlineData("drift")]
    [InlineData("downward")]
    [InlineData("nothing on the day")]
    public async Task The_lateness_may_take_any_shape(string shape)
    {
        double[] Lateness(int day) =>
            shape switch
            {
                "weekdays" => day % 7 < 5 ? [0.9, 0.1] : [0.1, 0.1, 0.8],
                "drift" => day < 45 ? [0.8, 0.2] : LateOutbreak.Daily,
                "downward" => [1.4, -0.1, -0.1, -0.1, -0.1],
                _ => [0, 0.5, 0.5],
            };
        var outbreak = new LateOutbreak(seed: 1, growth: 0, period: 1, reports: 112, Lateness);
        var advice = await Cycles.ComputeAsync(outbreak.Write(scratch, firstVersion: 30));
        var week = advice.Result.Nowcast!.For(null)[^1];

        var final = Enumerable.Range(0, 3).Sum(outbreak.FinalWeek);
        Assert.NotInRange(week.Reported / final, 0.9, 1.1);
        Assert.InRange(week.Final.Median / final, 0.95, 1.05);
        Assert.InRange(advice.Result.Estimate.Reproduction(0).Median, 0.93, 1.07);
        Assert.False(advice.Degraded, string.Join('\n', advice.Warnings));
    }

    [Fact]
    public async Task Reported_and_expected_counts_are_published_apart()
    {
        var outbreak = Daily(LateOutbreak.Daily);
        var folder = (await Cycles.ComputeAsync(outbreak.Write(scratch, firstVersion: 40))).WriteTo(scratch);

        var rows = outbreak
            .Version(69)
            .Split('\n')
            .Select(line => line.Split(','))
            .Where(cells => cells is [_, "North", _]);
        double[] published = [.. rows.Select(cells => double.Parse(cells[2], provider: null))];
        Assert.Equal(
            published,
            folder
                .Table("observations.csv")
                .Where(row => row["region"] == "North")
                .Select(row => row.Number("confirmed"))
        );
        var nowcast = folder.Table("nowcast.csv");
        Assert.Equal(4 * 29 * 23, nowcast.Count);
        var median = nowcast.Single(row =>
            (row["location"], row["target_end_date"], row["output_type_id"]) == ("North", row["reference_date"], "0.5")
        );
        Assert.Equal(published[^7..].Sum(), median.Number("reported"));
        Assert.Equal(
            median.Number("value"),
            folder.Table("regions.csv")[0].Number("weekly_incidence") * LateOutbreak.Population / 100_000,
            1.0
        );
    }

    [Fact]
    public async Task A_feed_that_is_never_revised_or_restated_just_once_is_left_alone()
    {
        var outbreak = Daily([1]);
        var config = outbreak.Write(scratch, firstVersion: 40);
        var unrevised = await Cycles.ComputeAsync(config);
        File.AppendAllText(scratch["feed.csv"], $"{outbreak.Date(69):O},{outbreak.Date(55):O},North,900\n");
        var restated = await Cycles.ComputeAsync(config);
        scratch.Write("feed.csv", outbreak.Version(69));
        var plain = await Cycles.ComputeAsync(LateOutbreak.Configure(scratch, "source: feed.csv"));

        Assert.Equal(plain.Fingerprint, unrevised.Fingerprint);
        Assert.Empty(unrevised.WriteTo(scratch).Table("nowcast.csv"));
        Assert.Null(restated.Result.Nowcast);
    }

    [Fact]
    public async Task A_restatement_teaches_no_lateness()
    {
        // North's first fifty days are doubled in one late version.
        var outbreak = Daily(LateOutbreak.Daily);
        var config = outbreak.Write(scratch, firstVersion: 20);
        var rows = outbreak
            .Version(69)
            .Split('\n')
            .Select(line => line.Split(','))
            .Where(cells => cells is [_, "North", _]);
        File.AppendAllLines(
            scratch["feed.csv"],
            rows.Take(50)
                .Select(cells => $"{outbreak.Date(66):O},{cells[0]},North,{2 * int.Parse(cells[2], provider: null)}")
        );

        var week = (await Cycles.ComputeAsync(config)).Result.Nowcast!.For(0)[^1];
        Assert.InRange(week.Final.Median / outbreak.FinalWeek(0), 0.9, 1.1);
    }

    [Fact]
    public async Task Until_there_are_versions_the_fall_off_is_warned_of_or_set_aside()
    {
        var outbreak = Daily(LateOutbreak.Daily);
        const string SetAside = ", incomplete_days: 9";
        Assert.Contains((await ComputeAsync(67, "")).Warnings, warning =>
            warning.Degrades && warning.Text.Contains("incomplete_days", StringComparison.Ordinal)
        );
        Assert.Equal(60, (await ComputeAsync(67, SetAside)).Data.Observations.Regions[0].LastKnownDay);

        var learnt = await ComputeAsync(62, SetAside);
        Assert.Equal(69, learnt.Data.Observations.Regions[0].LastKnownDay);
        Assert.False(learnt.Degraded);

        Task<Advice> ComputeAsync(int firstVersion, string keys) =>
            Cycles.ComputeAsync(outbreak.Write(scratch, firstVersion, keys));
    }

    [Fact]
    public async Task Later_versions_do_not_change_an_origin()
    {
        var outbreak = Daily(LateOutbreak.Daily);
        var config = outbreak.Write(scratch, firstVersion: 20);
        var origin = outbreak.Date(55);
        var before = await OutputsAsync();

        // Every later version now says something else of every day, those before the origin included.
        var lines = File.ReadAllLines(scratch["feed.csv"])
            .Select(
                (line, index) => index > 0 && string.CompareOrdinal(line[..10], $"{origin:O}") > 0 ? line + "0" : line
            );
        File.WriteAllLines(scratch["feed.csv"], [.. lines]);
        var after = await OutputsAsync();

        Assert.Equal(before[0], after[0]);
        Assert.NotEqual(before[1], after[1]);

        async Task<double[][]> OutputsAsync()
        {
            var backtest = await Backtests.WeeklyAsync(config, origin, origins: 2);
            return
            [
                .. backtest.Forecasts.Zip(backtest.Nowcasts, (forecast, nowcast) =>
                    backtest
                        .Scored.Where(one => one.Target.Origin == forecast.Origin)
                        .SelectMany(one => one.Baseline.Quantiles)
                        .Concat(forecast.Places.SelectMany(place => forecast.For(place, week: 4)))
                        .Concat(nowcast.Places.SelectMany(nowcast.For).SelectMany(week => week.Final))
                        .ToArray()
                ),
            ];
        }
    }

    public void Dispose() => scratch.Dispose();

    private static LateOutbreak Daily(double[] lateness) =>
        new(seed: 1, growth: 0.02, period: 1, reports: 70, _ => lateness);
}

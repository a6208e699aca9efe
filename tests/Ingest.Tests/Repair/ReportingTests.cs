using EpiNet.Ingest.Findings;
using static EpiNet.Ingest.Tests.Counts;

namespace EpiNet.Ingest.Tests.Repair;

/// <summary>A steady epidemic of 100 cases a day, reported badly. The repair should give the 100 back.</summary>
public sealed class ReportingTests
{
    [Theory]
    [InlineData("0")]
    [InlineData("300")]
    [InlineData("30000")]
    [InlineData("-1")]
    public void A_typo_in_a_total_changes_no_day(string typo) =>
        Assert.Equal(
            [0, .. Steady(39)],
            Files
                .Of("confirmed", Enumerable.Range(0, 40).Select(day => day == 30 ? typo : $"{100 * day}"))
                .North()
                .Confirmed
        );

    [Theory]
    [InlineData("0")]
    [InlineData("390")]
    [InlineData("39000")]
    public void A_typo_in_the_newest_total_is_held_back(string typo) =>
        Assert.Equal(
            [0, .. Steady(38), double.NaN],
            Files
                .Of("confirmed", Enumerable.Range(0, 40).Select(day => day == 39 ? typo : $"{100 * day}"))
                .North()
                .Confirmed
        );

    [Theory]
    [InlineData(-2900, 3100)]
    [InlineData(3100, -2900)]
    public void A_typo_that_daily_counts_inherited_changes_no_day(double first, double second) =>
        Assert.Equal(Steady(40), Daily([.. Steady(30), first, second, .. Steady(8)]).North().Confirmed);

    [Theory]
    [InlineData(-900, 10)]
    [InlineData(-900, 0)]
    [InlineData(2000, 10)]
    [InlineData(2000, 0)]
    public void A_correction_or_a_backlog_leaves_the_last_weeks_level_and_keeps_the_total(double count, int daysAfter)
    {
        double[] published = [0, .. Steady(90), count, .. Steady(daysAfter)];
        var repaired = Files.Totals("confirmed", published).North().Confirmed;
        Assert.Equal(Steady(28), repaired[^28..]);
        Assert.Equal(published.Sum(), repaired.Sum(), 1e-6);
    }

    [Fact]
    public void A_backlog_on_the_last_day_is_a_warning() =>
        Assert.Contains(Daily([.. Steady(30), 900]).Read().Warnings, warning =>
            warning.Text.Contains("sudden leap") && warning.Text.Contains("North")
        );

    [Theory]
    [InlineData(150, 230, 350, 520, 800, 1200)]
    [InlineData(200, 400, 800, 1600)]
    [InlineData(500, 500)]
    [InlineData(500, 520, 480, 510, 490, 500, 510, 505)]
    public void A_real_surge_is_kept(params int[] surge)
    {
        double[] published = [0, .. Steady(30), .. surge.Select(count => (double)count)];
        Assert.Equal(published, Files.Totals("confirmed", published).North().Confirmed);
    }

    [Theory]
    [InlineData("100,100,100,100,0,0,300")]
    [InlineData("100,100,100,100,,,300")]
    [InlineData("0,0,0,0,0,0,700")]
    [InlineData(",,,,,,700")]
    public void Weekends_and_weekly_reports_are_spread(string week) =>
        Assert.Equal(
            Steady(35),
            Files
                .Of("confirmed", Enumerable.Repeat(week.Split(','), 5).SelectMany(days => days))
                .Daily.North()
                .Confirmed
        );

    [Fact]
    public void Weekly_reports_are_spread_while_they_fall() =>
        Assert.Equal(
            [.. Steady(14), .. Steady(7, 50), .. Steady(7, 10)],
            new Files(
                "date,region,confirmed\n2021-01-07,North,700\n2021-01-14,North,700\n2021-01-21,North,350\n2021-01-28,North,70\n"
            )
                .Daily.North()
                .Confirmed
        );

    [Fact]
    public void A_lost_day_is_not_filled_from_the_next() =>
        Assert.Equal(
            [.. Steady(9), double.NaN, 110],
            Files.Of("confirmed", [.. Steady(9).Select(count => $"{count}"), "", "110"]).Daily.North().Confirmed
        );

    [Fact]
    public void Zeros_at_the_end_are_not_yet_reported()
    {
        var data = Files.Totals("confirmed", [0, .. Steady(20), 0, 0]).Read();
        Assert.Equal([0, .. Steady(20), double.NaN, double.NaN], data.Observations.Regions[0].Confirmed);
        Assert.Contains(data.Findings, finding => finding is { Region: "North", Action: "carried by the model" });
    }

    [Fact]
    public void Zeros_among_small_counts_are_real()
    {
        double[] published = [0, 2, 1, 0, 0, 3, 1, 0, 2, 0, 0, 0, 4, 1, 0, 0];
        Assert.Equal(published, Files.Totals("confirmed", published).North().Confirmed);
    }

    [Fact]
    public void A_region_that_vanishes_is_unknown_from_then_on() =>
        Assert.Equal(
            [0, 3, double.NaN],
            new Files(Files.Of("confirmed", "0", "5", "9") + "2021-01-01,South,0\n2021-01-02,South,3\n")
                .Read()
                .Observations.Regions[1]
                .Confirmed
        );

    [Fact]
    public void A_new_kind_of_test_is_no_step()
    {
        var data = Files
            .Totals("tests,confirmed", [0, .. Steady(40, 2000), .. Steady(10, 5000)], [0, .. Steady(50)])
            .Read();
        Assert.All(data.Observations.Regions[0].Tests[1..], tests => Assert.InRange(tests, 1999, 2100));
        Assert.Equal(
            Files.FirstDay.AddDays(41),
            Assert.Single(data.Findings, finding => finding.Measure == Measure.Tests).Date
        );
    }

    [Fact]
    public void More_tests_that_find_more_cases_are_kept()
    {
        double[] tests = [0, .. Steady(40, 2000), .. Steady(10, 4000)];
        Assert.Equal(
            tests,
            Files.Totals("tests,confirmed", tests, [0, .. Steady(40), .. Steady(10, 150)]).North().Tests
        );
    }

    [Fact]
    public void Tests_and_recoveries_that_freeze_are_unknown()
    {
        var counts = Files
            .Totals(
                "tests,confirmed,recovered",
                [0, .. Steady(20, 2000), .. Steady(30, 0)],
                [0, .. Steady(50)],
                [0, .. Steady(20, 90), .. Steady(30, 0)]
            )
            .North();
        Assert.Equal([0, .. Steady(20, 2000), .. Steady(30, double.NaN)], counts.Tests);
        Assert.Equal([0, .. Steady(20, 90), .. Steady(30, double.NaN)], counts.Removed);
    }

    [Fact]
    public void Recoveries_that_are_always_zero_are_absent() =>
        Assert.Equal(
            Steady(41, double.NaN),
            Files
                .Totals("confirmed,recovered,deaths", [0, .. Steady(40)], Steady(41, 0), [0, .. Steady(40, 1)])
                .North()
                .Removed
        );

    [Fact]
    public void No_repair_or_remark_looks_past_the_as_of_date()
    {
        double[] published = [0, .. Steady(20), 0, 0, 300, .. Steady(9), 2000, .. Steady(5), -900, .. Steady(5)];
        var files = new Files(Files.Totals("confirmed", published) + "2021-01-30,Mars,1\n2021-02-01,South,500\n");
        var whole = files.Intake(null);
        foreach (var date in Enumerable.Range(0, published.Length).Select(Files.FirstDay.AddDays))
        {
            var cut = files.Read(date);
            var seen = whole.AsOf(date);
            Assert.Equal(
                cut.Observations.Regions.Select(counts => counts.Confirmed),
                seen.Observations.Regions.Select(counts => counts.Confirmed)
            );
            Assert.Equal(cut.Findings, seen.Findings);
            Assert.Equivalent(cut.Warnings, seen.Warnings, strict: true);
        }
    }

    private static Files Daily(double[] counts) => Files.Of("confirmed", counts.Select(count => $"{count}")).Daily;
}

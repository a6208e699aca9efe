using System.Globalization;
using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;
using static EpiNet.Ingest.Tests.Counts;

namespace EpiNet.Ingest.Tests.Feeds;

public sealed class WeekTests
{
    [Theory]
    [InlineData("2020-W53", null, "2021-01-03")]
    [InlineData("2021W1", null, "2021-01-10")]
    [InlineData("KW 03/2021", null, "2021-01-24")]
    [InlineData("2020-w01", null, "2020-01-05")]
    [InlineData("MMWR 2021-01", null, "2021-01-09")]
    [InlineData("202053", "mmwr", "2021-01-02")]
    [InlineData("201453", "mmwr", "2015-01-03")]
    [InlineData("2021-W01", "mmwr", "2021-01-09")]
    [InlineData("2021-07", "iso", "2021-02-21")]
    [InlineData("2021-S07", "iso", "2021-02-21")]
    [InlineData("Week 7 2021", "iso", "2021-02-21")]
    public void A_week_is_its_seven_days(string week, string? system, string end)
    {
        var observations = OneWeek(week).With(feed => feed with { Week = SystemOf(system) }).Read().Observations;
        Assert.Equal((Period.Week, end), (observations.Period, $"{observations.LastDay:O}"));
        Assert.Equal(Steady(7, 10), observations.Regions[0].Confirmed);
        Assert.Equal([0, 0, 0, 0, 0, 0, 7], observations.Regions[0].DaysInReport!);
    }

    [Fact]
    public void Iso_weeks_are_those_of_the_calendar()
    {
        foreach (var year in Enumerable.Range(1990, 60))
        {
            var weeks = ISOWeek.GetWeeksInYear(year);
            Assert.Equal(
                DateOnly.FromDateTime(ISOWeek.ToDateTime(year, weeks, DayOfWeek.Monday)),
                new WeekText(year, weeks, null).Start(WeekSystem.Iso)
            );
            Assert.Null(new WeekText(year, weeks + 1, null).Start(WeekSystem.Iso));
        }
    }

    [Theory]
    [InlineData("202103", "set 'week: iso'")]
    [InlineData("2021-W53", "2021 has no ISO week 53")]
    public void A_doubtful_week_is_refused(string week, string message) =>
        Assert.Contains(message, OneWeek(week).Refusal());

    [Fact]
    public void A_day_of_a_week_is_a_day() =>
        Assert.Equal(new DateOnly(2021, 1, 22), OneWeek("2021-W03-5").Read().Observations.FirstDay);

    [Fact]
    public void A_week_that_is_not_over_is_left_out() =>
        Assert.Equal(
            new DateOnly(2022, 5, 29),
            new Files(OneWeek("2022-W21") + "2022-W22,North,3\n").Daily.Read().Observations.LastDay
        );

    [Fact]
    public void Weeks_may_be_in_two_columns_or_in_the_header()
    {
        var columns = new Files("MMWR year,MMWR week,region,confirmed\n2020,53.0,North,7\n2021,01,North,14\n").With(
            feed => feed with { YearColumn = ["MMWR year"], WeekColumn = ["MMWR week"] }
        );
        var header = new Files("region,2020-W53,2021-W01\nNorth,7,14\n").Wide;
        Assert.Equal(new DateOnly(2021, 1, 9), columns.Daily.Read().Observations.LastDay);
        Assert.All([columns, header], files =>
            Assert.Equal([.. Steady(7, 1), .. Steady(7, 2)], files.Daily.North().Confirmed)
        );
    }

    [Fact]
    public void A_week_dated_by_its_start_is_not_seen_before_its_end()
    {
        var files = Weekly(70, 140).With(feed => feed with { WeekDatedBy = WeekDay.Start });
        Assert.Equal(new DateOnly(2021, 1, 7), files.Read(new DateOnly(2021, 1, 13)).Observations.LastDay);
    }

    [Theory]
    [InlineData(7, 0, 14, 1, 0, 2)]
    [InlineData(700, double.NaN, 1400, 100, double.NaN, 200)]
    [InlineData(700, 0, 1400, 100, 100, 100)]
    [InlineData(700, 0, 700, 100, double.NaN, 100)]
    public void A_silent_week(double a, double b, double c, double first, double second, double third) =>
        Assert.Equal(
            [.. Steady(14, first), .. Steady(7, second), .. Steady(7, third)],
            Weekly(a, a, b, c).North().Confirmed
        );

    [Fact]
    public void A_feed_may_turn_from_days_to_weeks_and_a_holiday_may_move_a_report()
    {
        double[] week = [.. Steady(6, double.NaN), 7];
        double[] counts =
        [
            1,
            1,
            1,
            .. week,
            .. Steady(7, double.NaN),
            8,
            .. Steady(5, double.NaN),
            6,
            .. week,
            .. week,
        ];
        var observations = Files.ByRegion(1, ("North", counts)).Daily.Read().Observations;
        Assert.Equal(Period.Week, observations.Period);
        Assert.Equal(Steady(38, 1), observations.Regions[0].Confirmed);
        Assert.Equal([1, 1, 1, 7, 8, 6, 7, 7], observations.Regions[0].DaysInReport!.Where(days => days > 0));
    }

    [Fact]
    public void A_week_that_towers_over_both_neighbours_is_a_backlog()
    {
        var counts = Weekly([.. Steady(20, 700), 4200, 700]).North().Confirmed;
        Assert.Equal(Steady(28), counts[^28..]);
        Assert.Equal((21 * 700) + 4200, counts.Sum(), 1e-6);
    }

    [Fact]
    public void Weeks_that_only_rise_are_not_taken_for_totals()
    {
        foreach (var (seed, growth) in Enumerable.Range(0, 60).Select(seed => (seed, 1.03 + (seed * 0.01))))
        {
            var regions = "ABC".Select(id =>
                ($"{id}", Growing(9, 900, growth).Drawn((100 * seed) + id).AsEnumerable())
            );
            Assert.Empty(Files.ByRegion(7, [.. regions]).Daily.Read().Warnings);
        }
    }

    [Fact]
    public void A_weekend_lump_is_one_report() =>
        Assert.Equal(
            [1, 0, 0, 3, 1],
            Files.ByRegion(1, ("North", [.. Steady(8), 0, 0, 300, 100])).Daily.North().DaysInReport![^5..]
        );

    [Fact]
    public void Monthly_counts_are_refused() =>
        Assert.Contains("30 days apart", Files.ByRegion(30, ("North", [9, 5, 8, 4])).Daily.Refusal());

    [Fact]
    public void Incomplete_days_take_their_whole_week() =>
        Assert.Equal(
            [.. Steady(14, 10), .. Steady(7, double.NaN)],
            Weekly(70, 70, 21).With(feed => feed with { IncompleteDays = 2 }).North().Confirmed
        );

    private static WeekSystem? SystemOf(string? name) =>
        name is null ? null : Enum.Parse<WeekSystem>(name, ignoreCase: true);

    private static Files OneWeek(string week) => new Files($"date,region,confirmed\n{week},North,70\n").Daily;

    private static Files Weekly(params double[] counts) => Files.ByRegion(7, ("North", counts)).Daily;
}

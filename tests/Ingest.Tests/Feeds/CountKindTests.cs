using EpiNet.Ingest.Feeds;
using static EpiNet.Ingest.Tests.Counts;

namespace EpiNet.Ingest.Tests.Feeds;

public sealed class CountKindTests
{
    [Theory]
    [InlineData("<5", 2.5, 1.25)]
    [InlineData("≤ 4", 2.5, 1.25)]
    [InlineData("1-4", 2.5, 1.25)]
    [InlineData("0 to 9", 4.5, 8.25)]
    [InlineData("*", 3, 2)]
    public void A_range_is_its_middle_with_its_variance(string cell, double middle, double variance)
    {
        var counts = Files.Of("confirmed", "6", cell, "0", "7").Daily.North();
        Assert.Equal([6, middle, 0, 7], counts.Confirmed);
        Assert.Equal([0, variance, 0, 0], counts.ReportVariance!);
    }

    [Theory]
    [InlineData("-99")]
    [InlineData("-888")]
    [InlineData("-999999")]
    [InlineData("-32768")]
    [InlineData("99999")]
    [InlineData("*")]
    [InlineData("<5")]
    [InlineData("n.r.")]
    public void A_code_among_busy_days_is_unknown(string cell) =>
        Assert.Equal(
            [100, 100, double.NaN, 100],
            Files
                .Of("confirmed", "100", "100", cell, "100")
                .Daily.With(feed => feed with { Missing = ["N.R."] })
                .North()
                .Confirmed
        );

    [Fact]
    public void A_number_with_an_exponent_has_no_thousands_separator() =>
        Assert.Equal([1231], Files.Of("confirmed", "1.231E+03").Daily.North().Confirmed);

    [Fact]
    public void A_recurring_negative_is_a_code() =>
        Assert.Equal(
            [9, double.NaN, 8, double.NaN, 9, double.NaN, 7],
            Files.Of("confirmed", "9", "-1", "8", "-1", "9", "-1", "7").Daily.North().Confirmed
        );

    [Fact]
    public void A_rate_is_converted_by_the_population() =>
        Assert.Equal(
            [123.4, 50],
            Files
                .Of("confirmed", "1.234", "0.5")
                .Daily.With(feed => feed with { Per = 100_000 })
                .North()
                .Confirmed.Select(count => Math.Round(count, 6))
        );

    [Fact]
    public void A_line_list_adds_up_and_its_empty_days_are_zeros()
    {
        var files = new Files(
            "date,region,deaths\n2021-01-01,North,no\n2021-01-01,North,no\n,North,no\n2021-01-03,North,yes\n"
        );
        var data = (files with { Counts = CountKind.LineList }).Read();
        Assert.Equal(
            [
                [2, 0, 1],
                [0, 0, 0],
            ],
            data.Observations.Regions.Select(counts => counts.Confirmed)
        );
        Assert.Contains(data.Warnings, warning => warning.Text.Contains("without a date"));
    }

    [Fact]
    public void An_absent_row_may_be_a_zero_while_a_blank_stays_unknown() =>
        Assert.Equal(
            [2, 0, double.NaN, 1],
            new Files("date,region,confirmed\n2021-01-01,North,2\n2021-01-03,North,\n2021-01-04,North,1\n")
                .Daily.With(feed => feed with { AbsentRows = AbsentRows.Zero })
                .North()
                .Confirmed
        );

    [Theory]
    [InlineData("2020-12-31T23:00:00Z", "Europe/Rome")]
    [InlineData("1609426800", "Asia/Tokyo")]
    [InlineData("2021-01-02T03:00:00+00:00", "America/New_York")]
    [InlineData("2021-01-01 23:30", "Asia/Tokyo")]
    public void A_time_stamp_is_dated_in_the_publishers_zone(string stamp, string zone) =>
        Assert.Equal(
            Files.FirstDay,
            (
                new Files($"date,region,confirmed\n{stamp},North,1\n") with
                {
                    Format = new() { TimeZone = TimeZoneInfo.FindSystemTimeZoneById(zone) },
                }
            )
                .Read()
                .Observations.LastDay
        );

    [Fact]
    public void Rolling_sums_given_as_daily_counts_degrade_the_cycle()
    {
        var daily = Steady(150).Drawn(seed: 1);
        var sums = Enumerable.Range(7, 143).Select(end => daily[(end - 7)..end].Sum());
        Assert.Contains(Files.ByRegion(1, ("North", sums)).Daily.Read().Warnings, warning =>
            warning.Degrades && warning.Text.Contains("rolling-7")
        );
        Assert.Empty(Files.ByRegion(1, ("North", sums.Select(sum => Math.Round(sum / 7)))).Daily.Read().Warnings);
        Assert.Empty(Files.ByRegion(1, ("North", daily)).Daily.Read().Warnings);
    }

    [Fact]
    public void A_last_number_is_doubted_only_if_it_has_lost_a_digit()
    {
        var start = Files.Of("confirmed", "120", "110").ToString() + "2021-01-03,North,";
        Assert.Equal(double.NaN, new Files(start + "11").Daily.North().Confirmed[^1]);
        Assert.Equal(11, new Files(start + "11\n").Daily.North().Confirmed[^1]);
        Assert.Equal(95, new Files(start + "95").Daily.North().Confirmed[^1]);
    }

    [Fact]
    public void The_truth_is_each_weeks_cases_however_they_are_counted()
    {
        var daily = Growing(35, 50, 1.02).Drawn(seed: 2);
        var weeks = daily.Chunk(7).Select(week => week.Sum()).ToList();
        var ends = Enumerable.Range(0, 35).Select(day => day % 7 == 6 ? weeks[day / 7] : double.NaN);
        var rolling = Enumerable.Range(1, 35).Select(end => end < 7 ? double.NaN : daily[(end - 7)..end].Sum());
        double[] restarting = [.. daily[..24].Accumulated(), .. daily[24..].Accumulated()];
        (CountKind Kind, IEnumerable<double> Values)[] feeds =
        [
            (CountKind.Daily, daily),
            (CountKind.Daily, ends),
            (CountKind.Rolling7, rolling),
            (CountKind.YearToDate, restarting),
        ];
        foreach (var (kind, values) in feeds)
        {
            var truth = (Files.ByRegion(1, ("North", values)) with { Counts = kind }).Intake(null).Published();
            Assert.Equal(
                weeks[1..],
                Enumerable.Range(1, 4).Select(week => truth.WeekTo(0, Files.FirstDay.AddDays((7 * week) + 6)))
            );
        }
    }

    [Fact]
    public void The_truth_has_no_week_before_a_region_joined()
    {
        double[] late = [.. Steady(10, double.NaN), .. Steady(20).Accumulated()[10..]];
        var truth = Files.ByRegion(1, ("North", Steady(20).Accumulated()), ("South", late)).Intake(null).Published();
        Assert.Equal(double.NaN, truth.WeekTo(1, Files.FirstDay.AddDays(12)));
        Assert.Equal(700, truth.WeekTo(1, Files.FirstDay.AddDays(17)));
    }
}

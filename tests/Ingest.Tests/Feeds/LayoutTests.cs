using EpiNet.Ingest.Findings;

namespace EpiNet.Ingest.Tests.Feeds;

public sealed class LayoutTests
{
    [Fact]
    public void A_wide_feed_takes_its_dates_in_any_order_and_collapses_repeats()
    {
        var observations = new Files("Cases\nRegion,Lat,1/13/21,1/12/21,1/14/21,1/14/21,Total\nNorth,4.5,5,0,9,9,9\n")
            .Wide.Read()
            .Observations;
        Assert.Equal(new DateOnly(2021, 1, 12), observations.FirstDay);
        Assert.Equal([0, 5, 4], observations.Regions[0].Confirmed);
    }

    [Theory]
    [InlineData("region,1/13/21,1/13/21\nNorth,5,6\n", "line 2: column '1/13/21': '6' conflicts")]
    [InlineData("region,1/13/21,1/41/21\nNorth,5,6\n", "line 1: the header '1/41/21' is not a date")]
    [InlineData("region,1/2/21,1/3/21\nNorth,5,6\n", "date_format")]
    [InlineData("region,cases\nNorth,5\n", "the header has no dates")]
    public void A_doubtful_wide_feed_is_refused(string text, string message) =>
        Assert.Contains(message, new Files(text).Wide.Refusal());

    [Fact]
    public void A_file_a_measure_is_joined()
    {
        var counts = Files
            .Glob(
                ("cases.csv", "date,region,confirmed\n2021-01-01,North,4\n2021-01-02,North,6\n"),
                ("tests.csv", "region,tests,date\nNorth,90,2021-01-02\n")
            )
            .Daily.North();
        Assert.Equal([4, 6], counts.Confirmed);
        Assert.Equal([double.NaN, 90], counts.Tests);
    }

    [Fact]
    public void A_file_a_day_may_change_its_columns_and_have_its_date_in_its_name()
    {
        var data = DailyReports("Province_State;Cases;Tested\nNorth;8;70\n").Read();
        Assert.Equal(new DateOnly(2021, 1, 11), data.Observations.FirstDay);
        Assert.Equal([4, 6, 8], data.Observations.Regions[0].Confirmed);
        Assert.Equal([double.NaN, 50, 70], data.Observations.Regions[0].Tests);
    }

    [Fact]
    public void The_newest_file_may_lose_its_tests_with_a_warning_but_not_its_cases()
    {
        Assert.Contains(DailyReports("Province_State,Cases\nNorth,8\n").Read().Warnings, warning =>
            warning.Text.Contains("no column 'Tested'")
        );
        Assert.Equal(
            "01-13-2021.csv: the header has no column 'Confirmed'. The nearest is 'Confirmed_Total'.",
            DailyReports("Province_State,Confirmed_Total,Tested\nNorth,8,70\n").Refusal()
        );
    }

    [Fact]
    public void A_column_that_was_never_mapped_is_missed_too() =>
        Assert.Contains(
            "b.csv: the header has no column 'confirmed'. The nearest is 'cases'",
            Files
                .Glob(
                    ("a.csv", "date,region,confirmed,deaths\n2021-01-01,North,4,0\n"),
                    ("b.csv", "date,region,cases,deaths\n2021-01-02,North,6,0\n")
                )
                .Refusal()
        );

    [Fact]
    public void Cases_that_end_long_before_the_other_counts_are_a_warning() =>
        Assert.Contains(
            Files.Of("confirmed,deaths", ["0,0", "5,0", .. Enumerable.Repeat(",1", 8)]).Read().Warnings,
            warning => warning.Text.Contains("cases end on 2021-01-02")
        );

    [Fact]
    public void A_file_that_leaves_the_date_order_open_follows_the_others() =>
        Assert.Equal(
            new DateOnly(2021, 1, 12),
            Files
                .Glob(
                    ("a.csv", "date,region,confirmed\n12/01/2021,North,0\n"),
                    ("b.csv", "date,region,confirmed\n13/01/2021,North,6\n")
                )
                .Read()
                .Observations.FirstDay
        );

    [Theory]
    [InlineData("totale_casi", "totale_positivi,casi_totali,tamponi", "casi_totali")]
    [InlineData("cases", "deaths,cumulative_cases,rates", "cumulative_cases")]
    [InlineData("confirmed", "deaths,confrimed,tests", "confrimed")]
    public void A_renamed_column_is_suggested(string mapped, string headers, string suggestion) =>
        Assert.Contains(
            $"no column '{mapped}'. The nearest is '{suggestion}'",
            (
                Files.Of(headers, "1,2,3") with
                {
                    Settings = feed =>
                        feed with
                        {
                            Columns = new Dictionary<Measure, IReadOnlyList<string>> { [Measure.Confirmed] = [mapped] },
                        },
                }
            ).Refusal()
        );

    [Fact]
    public void Daily_counts_configured_as_totals_are_refused() =>
        Assert.Contains("Set 'counts: daily'", Files.Of("confirmed", Noisy(30).Select(count => $"{count}")).Refusal());

    [Fact]
    public void Totals_configured_as_daily_counts_are_refused() =>
        Assert.Contains("Set 'counts: cumulative'", Files.Totals("confirmed", Noisy(90)).Daily.Refusal());

    [Fact]
    public void Smooth_growth_is_doubted_only_if_it_is_a_sum()
    {
        double[] counts = [.. Enumerable.Range(0, 60).Select(day => Math.Round(40 * Math.Pow(1.06, day)))];
        Assert.DoesNotContain(Files.Of("confirmed", counts.Select(count => $"{count}")).Daily.Read().Warnings, IsDoubt);
        Assert.Contains(Files.Totals("confirmed", counts).Daily.Read().Warnings, IsDoubt);

        static bool IsDoubt(Pipeline.Model.Warning warning) => warning.Text.Contains("looks like cumulative totals");
    }

    [Fact]
    public void High_risk_counts_are_parts_of_the_whole()
    {
        var counts = Files
            .Of("tests,confirmed,high_risk_tests,high_risk_confirmed", "100,10,40,7", "100,10,400,8")
            .Daily.North();
        Assert.Equal([40, double.NaN], counts.HighRiskTests!);
        Assert.Equal([7, 8], counts.HighRiskConfirmed!);
    }

    private static double[] Noisy(int days) => [.. Enumerable.Range(0, days).Select(day => 70.0 + (day * 37 % 61))];

    private static Files DailyReports(string newest) =>
        Files
            .Glob(
                ("01-11-2021.csv", "Province/State,Confirmed\nNorth,4\n"),
                ("01-12-2021.csv", "Tested,Province_State,Confirmed\n50,North,6\n"),
                ("01-13-2021.csv", newest)
            )
            .Daily with
        {
            Settings = feed =>
                feed with
                {
                    RegionColumn = ["Province_State"],
                    Columns = new Dictionary<Measure, IReadOnlyList<string>>
                    {
                        [Measure.Confirmed] = ["Confirmed", "Cases"],
                        [Measure.Tests] = ["Tested"],
                    },
                },
        };
}

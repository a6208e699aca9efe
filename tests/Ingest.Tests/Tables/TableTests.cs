using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tests.Tables;

public sealed class TableTests
{
    private static readonly Files Small = Files.Of("confirmed", "0", "10", "25", "45");

    [Theory]
    [InlineData(
        "2021-01-01,North,1\n2021-01-02,North,many\n",
        "feed.csv, line 3: column 'confirmed': 'many' is not a number"
    )]
    [InlineData(
        "2021-01-01,North,1\n2021-01-02,North",
        "feed.csv, line 3: the row has 2 cell(s) where 3 are expected. The file may be cut short"
    )]
    [InlineData("2021-01-01,North,1\n2021-01", "feed.csv, line 3: the row has 1 cell(s)")]
    [InlineData("2021-01-01,North,1\n2021-01-02,North,1,234\n", "feed.csv, line 3: the row has 4 cells")]
    [InlineData("2021-01-01,\"North,1\n", "feed.csv, line 2: a quote")]
    [InlineData(
        "2021-01-01,North,1\n\n2021-01-01,north,2\n",
        "line 4: column 'confirmed': '2' conflicts with an earlier 1 for North on 2021-01-01 (feed.csv, line 2)"
    )]
    [InlineData("", "no confirmed cases")]
    public void A_broken_feed_is_refused_with_its_place(string rows, string message) =>
        Assert.Contains(message, new Files($"date,region,confirmed\n{rows}").Refusal());

    [Fact]
    public void An_unquoted_thousand_cannot_hide_in_an_empty_last_column() =>
        Assert.Contains(
            "line 3",
            new Files("date,region,confirmed,note\n2021-01-01,North,1,\n2021-01-02,North,1,234,\n").Refusal()
        );

    [Fact]
    public void An_empty_file_is_refused() => Assert.Equal("feed.csv: the file is empty.", new Files("").Refusal());

    [Fact]
    public void A_repeated_trip_counts_once_and_a_conflicting_one_is_refused()
    {
        const string Trips =
            "Origin;Destination;Trips\nNorth;South;1.500\nnorth;SOUTH;1.500\nSouth;North;500\nMars;North;9\n";
        Assert.Equal(2000, (Small with { Mobility = Trips }).Read().Network.Trips!.Max());
        Assert.Contains(
            "mobility.csv, line 6: column 'Trips': '7' conflicts with an earlier 500",
            (Small with { Mobility = Trips + "South;North;7\n" }).Refusal()
        );
    }

    [Fact]
    public void Measures_take_the_same_forms() =>
        Assert.Equal(
            [
                new AppliedMeasure(Files.FirstDay, null, 0, 0.125),
                new AppliedMeasure(Files.FirstDay.AddDays(1), 0, 1, 0.7),
            ],
            (
                Small with
                {
                    Applied =
                        "date;from;to;factor\n01.01.2021;;north;0,125\n02.01.2021;North;South;70%\n02.01.2021;North;South;70%\n",
                }
            )
                .Read()
                .Applied!.Rows
        );

    [Theory]
    [InlineData("2021-01-01,,Norht,0.5", "The nearest is 'North'")]
    [InlineData("2021-01-01,,North,70", "applied.csv, line 2: column 'factor'")]
    [InlineData("2021-01-01,,North,0.5\n2021-01-01,,North,0.6", "line 3: column 'factor': '0.6' conflicts")]
    public void A_wrong_measure_is_refused(string rows, string message) =>
        Assert.Contains(message, (Small with { Applied = $"date,from,to,factor\n{rows}\n" }).Refusal());

    [Fact]
    public void Excluded_days_are_unknown_and_accounted_for()
    {
        var data = (
            Small with
            {
                Exclusions = "region,from,to,reason\nnorth,2021-01-02,2021-01-03,laboratory closed\n",
            }
        ).Read();
        Assert.Equal([0, double.NaN, double.NaN, 20], data.Observations.Regions[0].Confirmed);
        Assert.Contains(data.Findings, finding =>
            finding.Text.EndsWith("laboratory closed", StringComparison.Ordinal)
            && finding.Action.Contains("with 25 in all")
        );
    }

    [Fact]
    public void An_exclusion_can_be_for_one_measure_of_all_regions()
    {
        var counts = (
            Files.Of("tests,confirmed", "0,0", "90,10") with
            {
                Exclusions = "region,from,to,reason,measure\nall,2021-01-02,,doubled,tests\n",
            }
        ).North();
        Assert.Equal((double.NaN, 10), (counts.Tests[1], counts.Confirmed[1]));
    }

    [Theory]
    [InlineData("North,2021-01-03,2021-01-02,x", "exclusions.csv, line 2: column 'to'")]
    [InlineData("Nroth,2021-01-02,2021-01-03,x", "The nearest is 'North'")]
    public void A_wrong_exclusion_is_refused(string row, string message) =>
        Assert.Contains(message, (Small with { Exclusions = $"region,from,to,reason\n{row}\n" }).Refusal());

    [Fact]
    public void A_survey_counts_from_its_date()
    {
        var files = Small with { Survey = "region,ever_infected\nSouth,0.075\nall,2.5%\n" };
        Assert.Equal([double.NaN, 0.075], files.Read().Observations.Survey!.EverInfected);
        Assert.Equal(0.025, files.Read().Observations.Survey!.Total);
        Assert.Null(files.Read(Files.FirstDay).Observations.Survey);
        Assert.Contains("2.5% is 0.025", (Small with { Survey = "region,ever_infected\nall,2.5\n" }).Refusal());
    }
}

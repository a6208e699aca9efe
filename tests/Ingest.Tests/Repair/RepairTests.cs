using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;

namespace EpiNet.Ingest.Tests.Repair;

public sealed class RepairTests
{
    [Fact]
    public void A_falling_total_is_taken_from_earlier_days_and_recorded()
    {
        var data = Files.Of("confirmed", "0", "40", "100", "75", "85").Read();
        Assert.Equal([0, 30, 45, 0, 10], data.Observations.Regions[0].Confirmed);
        Assert.Contains(data.Findings, finding =>
            finding is { Region: "North", Date.Day: 4, Measure: Measure.Confirmed }
        );
    }

    [Fact]
    public void A_gap_in_the_totals_is_spread() =>
        Assert.Equal(
            [0, 10, 10, 10, 5],
            Files.Of("confirmed", "0", "", "NA", "30", "35").Read().Observations.Regions[0].Confirmed
        );

    [Fact]
    public void A_gap_in_daily_counts_is_unknown() =>
        Assert.Equal(
            [4, double.NaN, 6],
            (Files.Of("confirmed", "4", "", "6") with { Counts = CountKind.Daily })
                .Read()
                .Observations.Regions[0]
                .Confirmed
        );

    [Fact]
    public void The_first_total_is_history()
    {
        var counts = Files.Of("confirmed", "5000", "5010").Read().Observations.Regions[0];
        Assert.Equal((5000, 10), (counts.EarlierConfirmed, counts.Confirmed.Where(double.IsFinite).Sum()));
    }

    [Fact]
    public void Tests_that_fall_or_are_fewer_than_the_cases_are_unknown()
    {
        var data = Files.Of("tests,confirmed", "0,0", "100,5", "103,15", "203,16", "160,17", "260,21").Read();
        Assert.Equal([0, 100, double.NaN, 100, double.NaN, 100], data.Observations.Regions[0].Tests);
        Assert.Equal([0, 5, 10, 1, 1, 4], data.Observations.Regions[0].Confirmed);
        Assert.Equal(2, data.Findings.Count(finding => finding.Measure == Measure.Tests));
    }

    [Fact]
    public void A_region_that_is_not_in_the_feed_is_unknown() =>
        Assert.Equal(
            [double.NaN, double.NaN],
            Files.Of("confirmed", "0", "3").Read().Observations.Regions[1].Confirmed
        );

    [Fact]
    public void Rows_after_the_as_of_date_are_not_looked_at() =>
        Assert.Equal(
            [0, 40],
            Files
                .Of("confirmed", "0", "40", "10", "rubbish")
                .Read(new DateOnly(2021, 1, 2))
                .Observations.Regions[0]
                .Confirmed
        );
}

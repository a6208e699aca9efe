using EpiNet.Ingest.Findings;

namespace EpiNet.Ingest.Tests.Repair;

public sealed class BedsTests
{
    private const double Unknown = double.NaN;

    [Fact]
    public void Beds_are_levels_in_a_feed_of_running_totals()
    {
        var north = Feed("10,50,100", "14,40,", "20,,", "21,45,120", "21,0,").North();

        Assert.Equal([Unknown, 4, 6, 1, 0], north.Admissions!);
        Assert.Equal([50, 40, Unknown, 45, Unknown], north.Occupancy!);
        Assert.Equal([100, 100, 100, 120, 120], north.Capacity!);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(21)]
    [InlineData(9000)]
    public void A_slip_between_two_sound_reports_is_dropped(int slip)
    {
        var data = Feed("0,200,900", $"0,{slip},{slip}", "0,220,900").Read();

        Assert.Equal([200, Unknown, 220], data.Observations.Regions[0].Occupancy!);
        Assert.Equal([900, 900, 900], data.Observations.Regions[0].Capacity!);
        Assert.Single(data.Findings, finding => finding.Measure == Measure.Occupancy);
    }

    [Fact]
    public void A_leap_waits_for_the_next_report_to_confirm_it()
    {
        var feed = Feed("0,200,", "0,210,", "0,700,", "0,720,");

        var then = feed.Read(Files.FirstDay.AddDays(2));
        Assert.Equal([200, 210, Unknown], then.Observations.Regions[0].Occupancy!);
        Assert.Contains(then.Warnings, warning =>
            warning.Text.Contains("newest count of beds", StringComparison.Ordinal)
        );
        Assert.Equal([200, 210, 700, 720], feed.North().Occupancy!);
    }

    [Fact]
    public void Small_counts_may_jump_by_chance() =>
        Assert.Equal([1, 6, 0, 5], Feed("0,1,", "0,6,", "0,0,", "0,5,").North().Occupancy!);

    [Fact]
    public void A_capacity_from_years_before_the_first_case_still_holds()
    {
        var feed = Mapped(
            new Files(
                "date,region,confirmed,admissions,occupancy,capacity\n2017-06-30,North,,,,80\n2021-01-01,North,5,,3,\n2021-01-02,North,9,,4,\n"
            )
        );

        Assert.Equal([80, 80], feed.North().Capacity!);
    }

    [Fact]
    public void A_running_total_that_is_mapped_as_occupancy_is_doubted() =>
        Assert.Contains(
            Feed([.. Enumerable.Range(0, 80).Select(day => $"0,{100 + (3 * day)},")]).Read().Warnings,
            warning => warning.Text.StartsWith("Occupancy has never fallen in North", StringComparison.Ordinal)
        );

    private static Files Mapped(Files files) =>
        files.With(feed =>
            feed with
            {
                Columns = new[] { Measure.Admissions, Measure.Occupancy, Measure.Capacity }.ToDictionary(
                    measure => measure,
                    measure => (IReadOnlyList<string>)[measure.Name()]
                ),
            }
        );

    /// <summary>From each day's admissions, occupancy and capacity in North.</summary>
    private static Files Feed(params string[] days) =>
        Mapped(
            new Files(
                "date,region,confirmed,admissions,occupancy,capacity\n"
                    + string.Concat(
                        days.Select((cells, day) => $"{Files.FirstDay.AddDays(day):O},North,{100 * day},{cells}\n")
                    )
            )
        );
}

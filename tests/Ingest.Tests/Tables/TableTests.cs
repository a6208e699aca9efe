using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tests.Tables;

public sealed class TableTests
{
    [Theory]
    [InlineData("date,region,confirmed\n2021-01-01,North,1\n2021-01-02,North,many\n", "feed.csv, line 3: column 'confirmed': 'many' is not a number")]
    [InlineData("date,region,confirmed\n2021-01-01,North,1\n2021-01-02,North\n", "feed.csv, line 3")]
    [InlineData("date,region,confirmed\n2021-01-01,\"North,1\n", "feed.csv, line 2")]
    [InlineData("date,region,confirmed\n2021-01-01,North,1\n2021-01-01,North,2\n", "line 3: column 'confirmed': '2' conflicts")]
    [InlineData("date,region,confirmed\n01/02/2021,North,1\n", "date_format")]
    [InlineData("date,regoin,confirmed\n2021-01-01,North,1\n", "The nearest is 'regoin'")]
    [InlineData("", "empty")]
    public void A_broken_feed_is_refused_with_its_place(string feed, string message) =>
        Assert.Contains(message, Assert.Throws<UnusableDataException>(() => new Files(feed).Read()).Message);

    [Fact]
    public void An_unknown_region_is_left_out_with_a_warning() =>
        Assert.Contains("'Mars'", Assert.Single(new Files("date,region,confirmed\n2021-01-01,north,1\n2021-01-01,SOUTH,1\n2021-01-01,Mars,1\n").Read().Warnings).Text);

    [Theory]
    [InlineData("2021-01-01,,Norht,0.5", "The nearest is 'North'")]
    [InlineData("2021-01-01,,North,70", "applied.csv, line 2: column 'factor'")]
    public void A_wrong_measure_is_refused(string row, string message) => Assert.Contains(
        message, Assert.Throws<UnusableDataException>(() => (Files.Of("confirmed", "0") with { Applied = $"date,from,to,factor\n{row}\n" }).Read()).Message);
}

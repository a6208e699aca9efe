using EpiNet.Ingest.Feeds;

namespace EpiNet.Ingest.Tests.Feeds;

public sealed class StrataTests
{
    [Theory]
    [InlineData("0-17:10 18-64:25 65+:15")]
    [InlineData("0-17:10 18+:38 Total:50")]
    [InlineData("00+:50 00-14:10 15+:39 Unbekannt:1")]
    [InlineData("0-4:4 5-17:6 0-17:10 18+:40")]
    [InlineData("all: 0-17:10 18+:40")]
    [InlineData("0-5:10 5-10:40 unknown:")]
    [InlineData("f:47.5 m:<5")]
    public void Each_person_is_counted_once(string rows) =>
        Assert.Equal([50, 50, 50], Summed(rows, rows, rows).North().Confirmed);

    [Fact]
    public void Totals_in_two_columns_are_counted_once()
    {
        var rows = "all,both,10 all,f,6 all,m,4 old,both,7 old,f,4 old,m,3 young,both,3 young,f,2 young,m,1".Split(' ');
        var files = new Files(
            "date,region,age,sex,confirmed\n" + string.Concat(rows.Select(row => $"2021-01-01,North,{row}\n"))
        );
        Assert.Equal([10], files.Daily.With(feed => feed with { SumOver = ["age", "sex"] }).North().Confirmed);
    }

    [Theory]
    [InlineData("T:50 f:30 m:20", "'T' is the sum of the other rows")]
    [InlineData("0-17:10 15-59:30", "'0-17' and '15-59' overlap")]
    [InlineData("f:10 f:30", "conflicts with an earlier 10")]
    public void Rows_that_would_count_people_twice_are_refused(string rows, string message) =>
        Assert.Contains(message, Summed(rows, rows, rows).Refusal());

    [Fact]
    public void A_quiet_stratum_may_lack_a_row_but_a_busy_one_may_not() =>
        Assert.Equal(
            [62, 60, double.NaN, 61],
            Summed("a:20 b:40 c:2", "a:20 b:40", "a:20 c:1", "a:20 b:41").North().Confirmed
        );

    [Fact]
    public void A_stratums_total_stands_until_its_next_row() =>
        Assert.Equal(
            [0, 7, 4, 5],
            (Summed("a:0 b:0", "a:5 b:2", "a:9", "a:13 b:3") with { Counts = CountKind.Cumulative }).North().Confirmed
        );

    [Fact]
    public void Strata_may_be_renamed()
    {
        var files = Summed("a:20 b:40", "a:22 c:30 d:15", "a:25 c:31 d:17");
        Assert.Equal([60, 67, 73], files.North().Confirmed);
        Assert.Equal([double.NaN, 7, 6], (files with { Counts = CountKind.Cumulative }).North().Confirmed);
    }

    [Fact]
    public void A_filter_keeps_the_listed_values_and_tells_a_range_from_a_number() =>
        Assert.Equal(
            [12],
            Summed("1-4:2 14:100 ILI:10")
                .With(feed => feed with { Where = [("Group", ["1-4", "ili"])] })
                .North()
                .Confirmed
        );

    [Fact]
    public void A_filter_that_keeps_nothing_lists_what_there_is() =>
        Assert.Equal(
            "feed.csv: no row has 'flu' in column 'group', which 'where' asks for. The column holds 'covid' and 'rsv'.",
            Rows("rsv:1 covid:2").With(feed => feed with { Where = [("group", ["flu"])] }).Refusal()
        );

    [Fact]
    public void A_conflict_names_the_column_in_which_the_rows_differ() =>
        Assert.Contains("differ in 'group' ('rsv', then 'covid')", Rows("rsv:1 covid:2").Refusal());

    private static Files Summed(params string[] days) => Rows(days).With(feed => feed with { SumOver = ["group"] });

    /// <summary>Each day is a list of <c>group:count</c>.</summary>
    private static Files Rows(params string[] days) =>
        new Files(
            "date,region,group,confirmed\n"
                + string.Concat(
                    days.SelectMany(
                        (rows, day) =>
                            rows.Split(' ')
                                .Select(row => $"{Files.FirstDay.AddDays(day):O},North,{row.Replace(':', ',')}\n")
                    )
                )
        ).Daily;
}

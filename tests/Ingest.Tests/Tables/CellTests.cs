using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Tests.Tables;

public sealed class CellTests
{
    [Theory]
    [InlineData("2021-03-12", "2021-03-13T23:30:00-05:00")]
    [InlineData("2021/3/12 18:00", "2021-03-13T00:00:00.000Z")]
    [InlineData("20210312", "20210313.0")]
    [InlineData("12/03/2021", "13/03/2021")]
    [InlineData("03-12-2021", "03-13-2021")]
    [InlineData("3/12/21 5:00 PM", "3/13/21 5:00 PM")]
    [InlineData("12.03.21", "13.03.21")]
    [InlineData("21-03-12", "21-03-13")]
    [InlineData("12-Mar-21", "13MAR2021")]
    [InlineData("Friday, March 12th, 2021", "Mar 13, 2021")]
    [InlineData("12. März 2021", "13 de marzo de 2021")]
    [InlineData("1615507200", "1615636800000")]
    [InlineData("44267", "44268.75")]
    public void Dates_are_read_as_written(string first, string second)
    {
        var observations = Dated(first, second).Read().Observations;
        Assert.Equal((new DateOnly(2021, 3, 12), 2), (observations.FirstDay, observations.Days));
    }

    [Theory]
    [InlineData(
        "01/02/2021",
        "02/02/2021",
        "line 2: column 'date': '01/02/2021' could be day first or month first. Set date_format"
    )]
    [InlineData(
        "13/02/2021",
        "02/14/2021",
        "line 3: column 'date': '02/14/2021' has its day and month in another order"
    )]
    [InlineData("2021-02-28", "2021-02-30", "line 3: column 'date': '2021-02-30' is not a date")]
    [InlineData("2021-02-28", "", "line 3: column 'date': '' is not a date")]
    [InlineData("2022-06-02", "2022-06-03", "line 3: the date 2022-06-03 lies in the future")]
    [InlineData("2021-01-01", "1921-01-02", "line 3: the dates run from 1921-01-02 to 2021-01-01, beyond the limit")]
    public void Doubtful_dates_are_refused(string first, string second, string message) =>
        Assert.Contains(message, Dated(first, second).Refusal());

    [Fact]
    public void A_mistyped_year_is_refused() =>
        Assert.Contains(
            "line 4: the date 2020-01-03 is 364 days from the rest",
            Dated("2021-01-01", "2021-01-02", "2020-01-03", "2021-01-04", "2021-01-05").Refusal()
        );

    [Fact]
    public void Dates_that_a_spreadsheet_half_converted_are_refused() =>
        Assert.Contains("swapped", Dated("2021-11-03", "2021-12-03", "13/03/2021", "14/03/2021").Refusal());

    [Theory]
    [InlineData("dd/MM/yyyy", 2, 1)]
    [InlineData("MM/dd/yyyy", 1, 2)]
    public void A_format_settles_the_order(string format, int month, int day) =>
        Assert.Equal(
            new DateOnly(2021, month, day),
            (Dated("1/02/2021 18:00") with { Format = new() { DateFormat = format } }).Read().Observations.FirstDay
        );

    [Theory]
    [InlineData(',', 49378, "49378.0")]
    [InlineData(',', 49378, "4.9378e4")]
    [InlineData(',', 49378, "49,378")]
    [InlineData(',', 49378, "49\u202F378")]
    [InlineData(',', 49378, "49'378")]
    [InlineData(',', 1234567, "12,34,567")]
    [InlineData(',', 49378, "49.378", "987")]
    [InlineData(',', 49.378, "49.378", "50.5")]
    [InlineData(';', 49378, "49.378")]
    [InlineData(';', 49.378, "49,378", "0,125")]
    [InlineData(';', 49378, "49,378", "1,049,378")]
    [InlineData(';', 49378.5, "49.378,5")]
    public void Numbers_are_read_by_what_their_file_shows(char separator, double expected, params string[] cells) =>
        Assert.Equal(expected, Counted(separator, cells).North().Confirmed[0]);

    [Theory]
    [InlineData(',', "decimal_mark", "1.234")]
    [InlineData(';', "decimal_mark", "1,234")]
    [InlineData(',', "decimal_mark", "1.234", "1.5", "1.234.567")]
    [InlineData(',', "is not a number", "1,23,4")]
    [InlineData(',', "is not a number", "12 3")]
    [InlineData(',', "is not a number", ">5")]
    [InlineData(',', "is not a number", "Infinity")]
    [InlineData(',', "too large", "1e300")]
    public void Doubtful_numbers_are_refused(char separator, string message, params string[] cells) =>
        Assert.Contains(message, Counted(separator, cells).Refusal());

    [Fact]
    public void A_configured_mark_settles_a_number()
    {
        Assert.Equal(
            1234,
            (Counted(',', "1.234") with { Format = new() { DecimalMark = DecimalMark.Comma } }).North().Confirmed[0]
        );
        Assert.Equal(
            1.234,
            (Counted(',', "1.234") with { Format = new() { DecimalMark = DecimalMark.Point } }).North().Confirmed[0]
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("n/a")]
    [InlineData("NaN")]
    [InlineData("-")]
    public void A_blank_is_unknown(string blank) =>
        Assert.Equal([5, double.NaN, 4], Counted(',', "5", blank, "4").North().Confirmed);

    private static Files Dated(params string[] dates) =>
        new Files("date,region,confirmed\n" + string.Concat(dates.Select(date => $"\"{date}\",North,1\n"))).Daily;

    private static Files Counted(char separator, params string[] cells) =>
        new Files(
            $"date{separator}region{separator}confirmed\n"
                + string.Concat(
                    cells.Select((cell, day) => $"2021-01-0{day + 1}{separator}North{separator}\"{cell}\"\n")
                )
        ).Daily;
}

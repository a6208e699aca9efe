using System.Text;

namespace EpiNet.Ingest.Tests.Formats;

/// <summary>Every form holds the same feed: Zürich has 0, 1,200 and 2,500 cases from 2021-01-01.</summary>
public sealed class FormatTests
{
    private const string Clean =
        "date,region,confirmed\n2021-01-01,Zürich,0\n2021-01-02,Zürich,1200\n2021-01-03,Zürich,2500\n";

    private const string Records = """
        [{"date":"2021-01-01","region":"Zürich","confirmed":0},
         {"confirmed":"1200","note":[1,{"a":2}],"region":"Z\u00fcrich","date":"2021-01-02","tests":null},
         {"date":1609632000000,"region":"Zürich","confirmed":2500.000}]
        """;

    private const string Cells =
        "Cases by canton\n\ndate,region,confirmed\n@44197,Zürich,0\n@44198.75,Zürich,1200\n\n44199,Zürich,2500";

    [Theory]
    [InlineData(Clean)]
    [InlineData(Records)]
    [InlineData("""{"meta":{"n":3},"fields":[{"name":"date"}],"data":""" + Records + "}")]
    [InlineData(
        "date\tregion\tconfirmed\r\n2021-01-01\tZürich\t0\r\n2021-01-02\tZürich\t1,200\r\n2021-01-03\tZürich\t2,500"
    )]
    [InlineData("date|region|confirmed\r2021-01-01|Zürich|0\r2021-01-02|Zürich|1200\r2021-01-03|Zürich|2500\r")]
    [InlineData(
        "sep=;\ndate;region;confirmed;rate\n01.01.2021;Zürich;0;0,5\n02.01.2021;Zürich;1.200;1,5\n03.01.2021;Zürich;2.500,0;2,5\n"
    )]
    [InlineData(
        "Cases, by canton, daily\nDate:,2021-01-04\n\n,,\n Date , REGION ,Confirmed\n"
            + "2021-01-01,Zürich,0\n,,\n\n2021-01-02, "
            + "zurich ,1200.0\n2021-01-03,ZUERICH,\"2,500\"\nSource: the canton\n"
    )]
    [InlineData(
        ",confirmed,region,date,\n1,2500,Zürich,2021-01-03,\n2,0,Zürich,2021-01-01,\n3,1200,Zu\u0308rich,2021-01-02,\n"
    )]
    [InlineData(Clean + Clean)]
    public void An_ordinary_text_reads_like_a_clean_one(string text) => Check(new Files(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    [InlineData("ibm850", false)]
    public void Any_encoding_will_do(string name, bool marked)
    {
        var encoding = Ingest.Formats.TextEncodings.Named(name)!;
        Check(new Files([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Fact]
    public void Gzip_is_unpacked_whether_in_one_member_or_several()
    {
        Check(new Files(Packed.Gzip(Records)));
        Check(new Files([.. Packed.Gzip(Clean[..30]), .. Packed.Gzip(Clean[30..])]));
    }

    [Fact]
    public void Gzip_that_is_cut_anywhere_is_refused()
    {
        var whole = Packed.Gzip(Clean);
        Assert.All(Enumerable.Range(2, whole.Length - 2), length =>
            Assert.Contains("cut short", new Files(whole[..length]).Refusal())
        );
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_has_the_columns() =>
        Check(new Files(Packed.Workbook("About\nThis,file", Cells)));

    [Fact]
    public void Two_sheets_with_the_columns_need_a_choice()
    {
        var files = new Files(Packed.Workbook(Cells.Replace("2500", "9"), Cells));
        Assert.Contains("'S1' and 'S2' both have the columns", files.Refusal());
        Check(files with { Format = new() { Sheet = "s2" } });
    }

    [Fact]
    public void A_fault_in_a_workbook_names_its_row() =>
        Assert.Contains(
            "sheet 'S1', row 5: column 'confirmed': 'many'",
            Zurich(new Files(Packed.Workbook(Cells.Replace("1200", "many")))).Refusal()
        );

    [Fact]
    public void A_cut_workbook_is_refused() =>
        Assert.Contains("cut short", new Files(Packed.Workbook(Cells)[..^40]).Refusal());

    [Fact]
    public void Json_larger_than_the_buffer_keeps_its_records_and_lines()
    {
        var records = Enumerable
            .Range(0, 400)
            .Select(day =>
                $$"""{"date":"{{Files.FirstDay.AddDays(day):O}}","a":{"b":"{{new string('x', 8000)}}"},"region":"North","confirmed":7}"""
            );
        var json = $"[\n{string.Join(",\n", records)}";
        Assert.Equal(2800, new Files(json + "]").Daily.North().Confirmed.Sum());
        Assert.Contains(
            "line 402 (record 401)",
            new Files(json + ",\n{\"date\":\"soon\",\"region\":\"North\"}]").Refusal()
        );
    }

    [Theory]
    [InlineData("\n<!DOCTYPE html><html><body>Sign in, please</body></html>", "is a web page")]
    [InlineData("var data = [{\"date\": 1}];", "is a script")]
    [InlineData("callback({\"date\": 1});", "is a script")]
    [InlineData("%PDF-1.7", "is a PDF")]
    [InlineData("\u0001\u0002\u0003", "is binary")]
    [InlineData("{\"error\": \"bad token hunter2\"}", "no array of records")]
    [InlineData("Bad token, hunter2", "is not a table")]
    [InlineData(
        "[{\"date\":\"2021-01-01\",\"region\":\"North\",\"confirmed\":1},\n{\"date\":\"20",
        "line 2: not well-formed JSON"
    )]
    public void What_is_no_table_is_named_and_not_quoted(string text, string message)
    {
        var refusal = new Files(text).Refusal();
        Assert.Contains(message, refusal);
        Assert.DoesNotContain("hunter2", refusal);
    }

    [Theory]
    [InlineData("date,region,confirmed\n2021-01-01,North,", "line 2: the line is longer than the limit of 1 MiB")]
    [InlineData("[{\"date\":\"", "longer than the limit of 1 MiB")]
    public void An_endless_line_is_refused(string start, string message) =>
        Assert.Contains(message, new Files(start + new string('1', 3 << 20)).Refusal());

    [Fact]
    public void Gzip_that_unpacks_beyond_the_limit_is_refused()
    {
        var member = Packed.Gzip(Encoding.ASCII.GetBytes(new string('\n', 1 << 24)));
        Assert.Contains(
            "limit of 1 GiB",
            new Files([.. Enumerable.Repeat(member, 65).SelectMany(bytes => bytes)]).Refusal()
        );
    }

    private static Files Zurich(Files files) => files with { Regions = "region,population\nZürich,1500000\n" };

    private static void Check(Files files)
    {
        var observations = Zurich(files).Read().Observations;
        Assert.Equal(Files.FirstDay, observations.FirstDay);
        Assert.Equal([0, 1200, 1300], observations.Regions[0].Confirmed);
    }
}

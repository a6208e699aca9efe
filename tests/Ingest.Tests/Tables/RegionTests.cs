namespace EpiNet.Ingest.Tests.Tables;

public sealed class RegionTests
{
    private const string Regions = """
        region,population,name,aliases
        01001,1000,Autauga,
        Emilia-Romagna,1000,,
        Łódź,1000,,
        C++,1000,Twin,
        C#,1000,Twin,
        =Sum,1000,,
        TAA,1000,Trentino,Trento|Bolzano|Bozen
        """;

    [Theory]
    [InlineData("1001.0", 0)]
    [InlineData("AUTAUGA", 0)]
    [InlineData("emilia romagna", 1)]
    [InlineData("Lodz", 2)]
    [InlineData("c++", 3)]
    [InlineData("C#", 4)]
    [InlineData("'=Sum", 5)]
    [InlineData("bozen", 6)]
    public void A_region_is_found_however_it_is_spelt(string text, int region) =>
        Assert.Equal(
            Enumerable.Range(0, 7).Select(i => i == region ? 3.0 : double.NaN),
            Feed($"1,{text},3").Daily.Read().Observations.Regions.Select(counts => counts.Confirmed[0])
        );

    [Fact]
    public void A_shared_name_is_refused() => Assert.Contains("'Twin' could be C++ and C#", Feed("1,Twin,3").Refusal());

    [Theory]
    [InlineData("1,Trento,0 1,Bolzano,0 2,Trento,5 2,Bolzano,5 3,Trento,9 3,Bolzano,7", 10, 6)]
    [InlineData("1,Trento,0 1,Bolzano,0 2,Trento,5 3,Trento,9 3,Bolzano,7", 8, 8)]
    [InlineData("1,Trento,0 1,Bolzano,0 2,Trento,5 2,Bolzano,5 3,Trento,9 3,Bozen,7", 10, 6)]
    [InlineData("1,Trento,0 1,Bolzano,0 2,Trento,5 2,Bolzano,5 3,TAA,16", 10, 6)]
    [InlineData("1,Trento,0 1,Bolzano,0 2,Trento,5 2,Bolzano,50 3,Trento,9", 55, double.NaN)]
    [InlineData("1,TAA,0 2,TAA,10 2,Trentino,10 3,Trentino,16", 10, 6)]
    public void Several_names_add_up_through_gaps_renamings_and_mergers(string rows, double second, double third) =>
        Assert.Equal([0, second, third], Feed(rows.Split(' ')).Read().Observations.Regions[6].Confirmed);

    [Fact]
    public void Totals_and_unassigned_rows_are_left_out_with_a_note()
    {
        var data = (
            new Files(
                "date,region,confirmed\n2021-01-01,North,1\n2021-01-01,South,2\n2021-01-01,Unassigned,4\n,Nation,7\n"
            ) with
            {
                Ignored = ["nation"],
            }
        ).Daily.Read();
        Assert.Equal([1, 2], data.Observations.Regions.Select(counts => counts.Confirmed[0]));
        Assert.Equal(["Nation", "Unassigned"], data.Findings.Select(finding => finding.Region));
        Assert.Contains("left out 'Unassigned', not", Assert.Single(data.Warnings).Text);
    }

    [Fact]
    public void A_feed_that_names_no_configured_region_says_what_it_names() =>
        Assert.Contains("The feed names 'Mars'", Feed("1,Mars,3").Refusal());

    [Fact]
    public void The_regions_file_takes_the_same_forms()
    {
        var files = Files.Of("confirmed", "0") with
        {
            Regions =
                "People\n\nRegion;Population;Lat;Long\nNorth;1.200;45,125;9,5\nNorth;1.200;45,125;9,5\nTotal;1.200;;\n",
        };
        Assert.Equal(new("North", 1200, null, new(45.125, 9.5)), Assert.Single(files.Read().Network.Regions));
    }

    [Theory]
    [InlineData(
        "North,10\nnorth,20",
        "regions.csv, line 3: column 'region': 'north' is repeated, and conflicts with regions.csv, line 2"
    )]
    [InlineData("North,", "line 2: column 'population'")]
    [InlineData("All,10", "the name that forecasts use")]
    public void A_wrong_regions_file_is_refused(string rows, string message) =>
        Assert.Contains(
            message,
            (Files.Of("confirmed", "0") with { Regions = $"region,population\n{rows}\n" }).Refusal()
        );

    [Fact]
    public void Too_many_regions_are_refused() =>
        Assert.Contains(
            "line 50002: more than the limit",
            (
                Files.Of("confirmed", "0") with
                {
                    Regions =
                        "region,population\n" + string.Concat(Enumerable.Range(0, 50_001).Select(i => $"R{i},9\n")),
                }
            ).Refusal()
        );

    private static Files Feed(params string[] rows) =>
        new("date,region,confirmed\n" + string.Concat(rows.Select(row => $"2021-01-0{row}\n"))) { Regions = Regions };
}

using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Tests.Configuration;

public sealed class StoredConfigurationTests
{
    private static readonly Dictionary<string, string> Variables = new()
    {
        ["URL"] = "https://example.org/s3cret/feed.csv",
        ["HOST"] = "s3cret.example.org",
        ["TOKEN"] = "s3cret",
        ["LIMIT"] = "0.97",
    };

    [Theory]
    [InlineData("${URL}")]
    [InlineData("'${URL}?key=s3cret'")]
    [InlineData("https://${HOST}/${TOKEN}/feed.csv")]
    [InlineData("'https://user:s3cret@example.org/feed.csv?key=s3cret#s3cret'")]
    [InlineData("\"https://example.org/feed.csv?key=s3\\\n    cret\"")]
    [InlineData("/data/${TOKEN}/*.csv")]
    public void The_stored_text_has_no_secret_and_reads_back_as_the_same_settings(string source)
    {
        var live = ConfigurationFile.Parse(
            new YamlFile("live", Variables.GetValueOrDefault),
            $$$$"""
            name: città
            # was https://example.org/old.csv?key=s3cret
            regions: &table {source: regions.csv}
            mobility: *table
            feeds: [{source: {{{{source}}}}, counts: , columns: {region: 'null', date: "a: b # c"},
              headers: {Authorization: Bearer s3cret, source: s3cret, Key: ${TOKEN}}}]
            model:
            policy: {max_growth: ${LIMIT}, link_budget: ~}
            """,
            "/"
        );
        Assert.DoesNotContain("cret", live.Text);
        Assert.Equal(new Dictionary<string, string> { ["LIMIT"] = "0.97" }, live.Variables);

        var stored = ConfigurationFile.Stored("stored", live.Text, live.Variables);
        Assert.Equal(live.Ingest.Sources.Select(one => one.Name), stored.Ingest.Sources.Select(one => one.Name));
        Assert.Equal(
            (live.SettingsHash, "città", 0.97),
            (stored.SettingsHash, stored.Name, stored.Policy.MaxGrowth[0].Value)
        );
        Assert.Equal(
            ("null", "a: b # c"),
            (stored.Ingest.Feeds[0].RegionColumn[0], stored.Ingest.Feeds[0].DateColumn[0])
        );
    }

    [Fact]
    public void A_value_in_another_encoding_is_refused_and_a_name_may_have_marks()
    {
        const string Text = "name: NAME\nregions: {source: a}\nfeeds: [{source: a, columns: {region: région}}]";
        using var scratch = new Scratch();
        Assert.Equal(
            "दिल्ली",
            ConfigurationFile
                .Load(scratch.Write("a.yaml", Text.Replace("NAME", "दिल्ली", StringComparison.Ordinal)))
                .Name
        );
        File.WriteAllText(scratch["a.yaml"], Text, System.Text.Encoding.Latin1);
        Assert.Contains(
            "line 3: has a character that is not UTF-8",
            Assert.Throws<UsageException>(() => ConfigurationFile.Load(scratch["a.yaml"])).Message
        );
    }
}

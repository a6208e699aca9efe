using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Tests.Storage;

public sealed class OutputFolderTests : IDisposable
{
    private const string Stricter = "policy: {max_growth: 0.97}";

    private readonly Site site = new();

    [Theory]
    [InlineData("out")]
    [InlineData("out/small/revisions/2021-02-08.1")]
    [InlineData("out/small/revisions/2021-02-09.1/measures.csv")]
    [InlineData("out/small/2021-02-09")]
    [InlineData("out/small/latest")]
    public async Task Whatever_is_deleted_comes_back_even_if_the_feed_is_gone(string path)
    {
        await site.RunAsync(Site.LastDay.AddDays(-1));
        await site.RunAsync();
        var before = Site.Hashes(site.Folder["out"]);
        ExternalTool.Run(["rm", "-r", site.Folder[path], site.Folder["feed.csv"]]);
        await Assert.ThrowsAnyAsync<Pipeline.Model.UnusableDataException>(() => site.RunAsync());
        Assert.Equal(before, Site.Hashes(site.Folder["out"]));
    }

    [Fact]
    public async Task A_new_store_adopts_the_same_advice_and_numbers_other_advice_after_the_folders()
    {
        await site.RunAsync();
        var first = Site.Hashes(site.Folder["out/small/latest"]);
        using Store second = Store.At(site.Folder["second"], null),
            third = Store.At(site.Folder["third"], null);
        var adopted = await site.RunAsync(store: second);
        Assert.Equal((RunOutcome.Unchanged, 1), (adopted.Outcome, adopted.Advice.Revision));
        Assert.Empty((await site.ReplayAsync("2021-02-09.1", store: second)).Differences);

        SmallOutbreak.Write(site.Folder, more: Stricter);
        Assert.Equal(2, (await site.RunAsync(store: third)).Advice.Revision);
        Assert.Equal(first, Site.Hashes(site.Folder["out/small/revisions/2021-02-09.1"]));
    }

    [Fact]
    public async Task Another_stores_advice_under_the_same_number_is_neither_replaced_nor_passed_off_as_ours()
    {
        using var other = Store.At(site.Folder["other"], null);
        await site.RunAsync(store: other, output: "theirs");
        var theirs = Site.Hashes(site.Folder["theirs/small/latest"]);
        SmallOutbreak.Write(site.Folder, more: Stricter);
        await site.RunAsync();

        Assert.Equal(2, (await site.RunAsync(output: "theirs")).Advice.Revision);
        Assert.Equal(
            0.97,
            new PublishedFolder(site.Folder["theirs/small/latest"]).Recommendation.GetProperty("max_growth").GetDouble()
        );
        Assert.Equal(theirs, Site.Hashes(site.Folder["theirs/small/revisions/2021-02-09.1"]));
    }

    [Fact]
    public async Task A_replay_into_the_live_folder_changes_no_advice_even_when_it_differs()
    {
        await site.RunAsync();
        SmallOutbreak.Write(site.Folder, more: Stricter);
        await site.RunAsync();
        var before = Site.Hashes(site.Folder["out"]);
        Assert.Empty((await site.ReplayAsync("2021-02-09.1", "out")).Differences);
        Assert.Equal(before, Site.Hashes(site.Folder["out"]));

        site.Store.Database.Write(session =>
            session.Execute($"UPDATE snapshots SET configuration = replace(configuration, '0.97', '0.95')")
        );
        var replayed = await site.ReplayAsync("2021-02-09.2", "out");
        Assert.Contains("measures.csv", replayed.Differences);
        Assert.Equal(site.Folder["out/small/replays/2021-02-09.2"], replayed.Folder);
        Assert.Equal(
            before,
            Site.Hashes(site.Folder["out"])
                .Where(file => !file.Key.StartsWith("small/replays/", StringComparison.Ordinal))
                .ToDictionary()
        );
    }

    public void Dispose() => site.Dispose();
}

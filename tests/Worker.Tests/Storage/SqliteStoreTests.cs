using EpiNet.Worker.Configuration;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Tests.Storage;

public sealed class SqliteStoreTests : StoreContract
{
    [Fact]
    public async Task A_store_from_a_newer_release_keeps_every_byte()
    {
        using var site = NewSite();
        await site.RunAsync();
        site.Store.Database.Write(session => site.Store.Database.SetVersion(session, 999));
        var before = Site.Hashes(site.Folder["state"]);
        Assert.Contains("version 999", (await Assert.ThrowsAsync<UsageException>(() => site.RunAsync())).Message);
        Assert.Equal(before, Site.Hashes(site.Folder["state"]));
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named_and_left_alone()
    {
        using var site = NewSite();
        var path = site.Folder.Write(
            "state/epinet.db",
            "Somebody's notes, which are long enough to be mistaken for a header."
        );
        Assert.Contains(path, (await Assert.ThrowsAsync<StoreException>(() => site.RunAsync())).Message);
        Assert.StartsWith("Somebody's notes", File.ReadAllText(path));
    }

    private protected override Site NewSite() => new();
}

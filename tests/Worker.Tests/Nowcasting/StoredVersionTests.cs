using EpiNet.Worker.Running;
using EpiNet.Worker.Tests.Storage;

namespace EpiNet.Worker.Tests.Nowcasting;

/// <summary>A feed with no version column, whose versions are the store's earlier fetches.</summary>
public sealed class StoredVersionTests : IDisposable
{
    private const int First = 50;
    private const int Last = 61;

    private readonly Site site = new();
    private readonly LateOutbreak outbreak = new(seed: 1, growth: 0.02, period: 1, Last + 1, _ => LateOutbreak.Daily);
    private readonly LoopbackServer server;
    private string served = "";

    public StoredVersionTests()
    {
        server = new LoopbackServer(_ => Reply.Ok(served));
        LateOutbreak.Configure(site.Folder, $"source: \"{server.Url}/feed.csv\"");
    }

    [Fact]
    public async Task Fetches_give_the_nowcast_of_a_version_column_and_outlive_retention()
    {
        File.AppendAllText(site.Folder["small.yaml"], "retention_days: 1\n");
        for (var version = First; version < Last; version++)
        {
            await FetchAsync(version);
        }

        // The publisher first puts out a faulty file for the last day, and then mends it.
        served = outbreak
            .Version(Last)
            .Replace($"{outbreak.Date(58):O},North,", $"{outbreak.Date(58):O},North,1", StringComparison.Ordinal);
        await site.RunAsync();
        var published = await FetchAsync(Last);

        Assert.Equal(await ByColumnAsync(), Nowcast(published));
        Assert.DoesNotContain($"{outbreak.Date(Last - 3):O}.1", site.Keys);
        Assert.Equal(Worker.Storage.RunOutcome.Unchanged, (await site.RunAsync()).Outcome);
        server.Dispose();
        Assert.Empty((await site.ReplayAsync($"{outbreak.Date(Last):O}.1")).Differences);
        Assert.Empty((await site.ReplayAsync($"{outbreak.Date(Last):O}.2")).Differences);
    }

    [Fact]
    public async Task A_store_that_has_only_the_sources_is_learnt_from_too()
    {
        for (var version = First; version < Last; version++)
        {
            await FetchAsync(version);
        }

        site.Store.Database.Write(session => session.Execute($"DELETE FROM files WHERE role = ':versions'"));
        Assert.Equal(await ByColumnAsync(), Nowcast(await FetchAsync(Last)));
    }

    [Fact]
    public async Task A_run_for_a_past_date_is_no_version()
    {
        for (var version = First; version < Last; version++)
        {
            await FetchAsync(version);
        }

        // Today's file has that date's late reports already, so to add them again would count them twice.
        served = outbreak.Version(Last);
        Assert.Null((await site.RunAsync(outbreak.Date(Last - 1))).Advice.Result.Nowcast);
        Assert.Equal(await ByColumnAsync(), Nowcast(await FetchAsync(Last)));
    }

    [Fact]
    public void What_is_kept_stops_growing()
    {
        var kept = (Pipeline.Model.ReportVersions?)null;
        var sizes = new List<int>();
        for (var day = 0; day < 300; day++)
        {
            // Every count grows by one a day, for ever.
            double[] values = [.. Enumerable.Range(0, Pipeline.Model.ReportVersions.Days).Select(lag => (double)lag)];
            kept = new Pipeline.Model.ReportVersions(default, [outbreak.Date(day)], [new(values, [])]).After(kept);
            sizes.Add(kept.Regions[0].Earlier.Length);
        }

        Assert.Equal(sizes[100], sizes[^1]);
        Assert.All(kept!.Counts(0, lags: 100), counts =>
            Assert.Equal(Enumerable.Range(0, 100).Select(lag => (double)lag), counts)
        );
    }

    public void Dispose()
    {
        server.Dispose();
        site.Dispose();
    }

    private static string Nowcast(Published published) =>
        File.ReadAllText(Path.Combine(published.Folder, "nowcast.csv"));

    private Task<Published> FetchAsync(int version)
    {
        served = outbreak.Version(version);
        site.Time.Advance(TimeSpan.FromDays(1));
        return site.RunAsync();
    }

    private async Task<string> ByColumnAsync()
    {
        using var scratch = new Scratch();
        var advice = await Cycles.ComputeAsync(outbreak.Write(scratch, First));
        Assert.NotNull(advice.Result.Nowcast);
        Publishing.NowcastTable.Write(advice, scratch.Root);
        return await File.ReadAllTextAsync(scratch["nowcast.csv"]);
    }
}

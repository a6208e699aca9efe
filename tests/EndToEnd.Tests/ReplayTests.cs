using System.Text;
using static EpiNet.EndToEnd.Tests.EpiNetProcess;

namespace EpiNet.EndToEnd.Tests;

public sealed class ReplayTests(PostgresServer server) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly Scratch scratch = new();

    [SkippableFact]
    public async Task Two_versions_of_the_states_feed_are_two_revisions_that_replay_from_a_backup_and_from_a_moved_store()
    {
        Directory.CreateDirectory(scratch["inputs"]);
        Array.ForEach(["epinet.yaml", "regions.csv", "mobility.csv"], name => Copy(name, name));
        foreach (var feed in new[] { "feed-as-published-2021-01-06.csv", "feed.csv" })
        {
            Copy(feed, "feed.csv");
            await SucceedAsync(scratch, "run", "--config", "inputs/epinet.yaml", "--as-of", "2021-01-06");
        }

        Assert.Equal(["2021-01-06.1", "2021-01-06.2"], Disk.Names(scratch["out/us-states/revisions"]));
        var published = Enumerable
            .Range(1, 2)
            .Select(revision => Disk.Hashes(scratch[$"out/us-states/revisions/2021-01-06.{revision}"]))
            .ToList();
        Assert.NotEqual(published[0]["observations.csv"], published[1]["observations.csv"]);

        var database = server.NewDatabase();
        await SucceedAsync(scratch, "backup", "--to", "backup");
        await SucceedAsync(scratch, "move-store", "--database", database);
        Array.ForEach(["inputs", "out", "state"], folder => Directory.Delete(scratch[folder], recursive: true));
        foreach (var (flag, store) in new[] { ("--state", "backup"), ("--database", database) })
        {
            foreach (var revision in new[] { 2, 1 })
            {
                Assert.Contains(
                    "identical",
                    await SucceedAsync(
                        scratch,
                        "replay",
                        "--name",
                        "us-states",
                        "--as-of",
                        "2021-01-06",
                        "--revision",
                        $"{revision}",
                        flag,
                        store
                    )
                );
                Assert.Equal(published[revision - 1], Disk.Hashes(scratch["out/us-states/2021-01-06"]));
            }

            Directory.Delete(scratch["out"], recursive: true);
        }

        void Copy(string name, string to) =>
            File.WriteAllBytes(scratch[$"inputs/{to}"], File.ReadAllBytes(Checkout.RealData($"us-states/{name}")));
    }

    [Fact]
    public async Task A_token_reaches_the_server_and_nothing_else_and_a_replay_does_without_it()
    {
        using var feed = new LoopbackServer(request =>
            request.Number > 1 && request.Target == "/hush1/feed.csv?key=hush2"
                ? Reply.Ok(SmallOutbreak.Feed(40))
                : new Reply(503, [])
        );
        var source = feed.Url.Replace("//", "//me:hush3@", StringComparison.Ordinal) + "/${TOKEN}/feed.csv?key=hush2";
        var config = SmallOutbreak.Write(scratch, source: source, more: "policy: {max_growth: ${LIMIT}} # hush4");
        using (
            var daemon = new EpiNetProcess(
                scratch,
                ["serve", "--config", config],
                ("TOKEN", "hush1"),
                ("LIMIT", "0.97")
            )
        )
        {
            await daemon.UntilMetricAsync("epinet_cycles_total{name=\"small\",outcome=\"success\"}", 1);
            Assert.DoesNotContain(
                "hush",
                daemon.Error + await daemon.GetAsync("/metrics") + await daemon.GetAsync("/")
            );
        }

        var requests = feed.Requests;
        Assert.Contains(
            "identical",
            await SucceedAsync(scratch, "replay", "--name", "small", "--as-of", "2021-02-09", "--inputs", "out/inputs")
        );
        Assert.Equal(
            (requests, "LIMIT=0.97\n"),
            (feed.Requests, File.ReadAllText(scratch["out/inputs/variables.txt"]))
        );
        Assert.Contains(SmallOutbreak.Feed(40), Directory.GetFiles(scratch["out/inputs"]).Select(File.ReadAllText));
        Assert.All(
            Directory.GetFiles(scratch["out"], "*", SearchOption.AllDirectories).Append(scratch["state/epinet.db"]),
            path => Assert.DoesNotContain("hush", File.ReadAllText(path, Encoding.Latin1))
        );
    }

    [Fact]
    public async Task What_the_store_lacks_is_said_with_what_it_has()
    {
        await FailsAsync("replay --name small --as-of 2021-02-09", "there is no store here");
        Assert.Empty(Disk.Names(scratch.Root));
        await SucceedAsync(scratch, "run", "--config", SmallOutbreak.Write(scratch));
        Assert.Matches(@"2021-02-09\.1 +published", await SucceedAsync(scratch, "history", "--name", "small"));
        await FailsAsync("replay --name ../smol --as-of 2021-02-09", "It has small");
        await FailsAsync("replay --name small --as-of 2021-02-01", "The nearest date is 2021-02-09");
        await FailsAsync("replay --name small --as-of 2021-02-09 --revision 2", "no revision 2");
        await FailsAsync("backup --to state", "exists already");
        Disk.Query(scratch["state"], "PRAGMA user_version = 99");
        await FailsAsync("serve --config small.yaml", "newer EpiNet");

        async Task FailsAsync(string arguments, string message)
        {
            var (status, _, error) = await RunAsync(scratch, arguments.Split(' '));
            Assert.Contains(message, error);
            Assert.Equal(2, status);
        }
    }

    public void Dispose() => scratch.Dispose();
}

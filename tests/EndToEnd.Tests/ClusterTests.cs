using System.Collections.Concurrent;
using System.Diagnostics;
using Xunit.Abstractions;

namespace EpiNet.EndToEnd.Tests;

/// <summary>
/// Three real processes on a real PostgreSQL. A new day comes when the feed gains one, and the schedule fires every ten
/// seconds.
/// </summary>
public sealed class ClusterTests(PostgresServer server, ITestOutputHelper report)
    : IClassFixture<PostgresServer>,
        IDisposable
{
    private static readonly string[] Names = [.. Enumerable.Range(1, 30).Select(i => $"j{i}")];

    private readonly Scratch scratch = new();
    private readonly List<EpiNetProcess> nodes = [];
    private readonly ConcurrentDictionary<string, Func<string, Reply?>> traps = [];
    private string database = "";
    private int days = 30;

    private double Today =>
        new DateTimeOffset(
            SmallOutbreak.FirstDay.AddDays(days - 1),
            TimeOnly.MinValue,
            TimeSpan.Zero
        ).ToUnixTimeSeconds();

    [SkippableFact]
    public async Task Each_day_is_published_once_through_a_kill_a_freeze_and_a_restart_of_the_database()
    {
        database = server.NewDatabase();
        using var feed = new LoopbackServer(request =>
            request.Target.Split('/') is [_, var node, var name]
            && traps.TryRemove(node, out var trap)
            && trap(name) is { } reply
                ? reply
                : Reply.Ok(SmallOutbreak.Feed(Volatile.Read(ref days)))
        );
        Array.ForEach(Names, name =>
            SmallOutbreak.Write(
                scratch,
                name: name,
                source: $"{feed.Url}/${{NODE}}/{name}",
                more: "schedule: {cron: '0/10 * * * * ?'}\nhttp: {timeout_seconds: 600}"
            )
        );

        // Nodes a and c share their output folder, and all three meet an empty database.
        var a = Start("a", "shared");
        var b = Start("b", "own");
        var c = Start("c", "shared");
        await AllPublishedAsync(b);

        var orphan = await CatchAsync("c", Reply.Ok("date,") with { Hangs = true });
        var clock = Stopwatch.StartNew();
        c.Kill();
        await NewDayAsync(a, orphan, "kill", clock);

        // Node b wakes to a version of the new day that the publisher has corrected since.
        var stale = SmallOutbreak.Feed(days + 1);
        orphan = await CatchAsync("b", Reply.Ok(stale.Replace(",4000,", ",4100,", StringComparison.Ordinal)), () =>
            ExternalTool.Run(["kill", "-STOP", $"{b.Id}"])
        );
        await NewDayAsync(a, orphan, "freeze", Stopwatch.StartNew());
        await b.SignalAsync("CONT");
        await b.UntilAsync(() => b.Error.Contains($"{orphan}: another node published", StringComparison.Ordinal));

        await CatchAsync("a", reply: null, server.Stop);
        Interlocked.Increment(ref days);
        foreach (var node in new[] { a, b })
        {
            await node.UntilAsync(async () => (await node.GetAsync("/-/ready")).Status == 503);
            Assert.Equal(
                (200, 200),
                ((await node.GetAsync("/-/healthy")).Status, (await node.GetAsync("/api/v1/j1/latest")).Status)
            );
            Assert.Equal(0, await node.MetricAsync("epinet_store_up"));
        }

        server.Start();
        await AllPublishedAsync(a);

        string[] revisions = ["2021-01-30.1", "2021-01-31.1", "2021-02-01.1", "2021-02-02.1"];
        Assert.Equal(
            Names.SelectMany(_ => revisions, (name, key) => $"{name} {key}").Order(),
            server.Query(database, "SELECT name || ' ' || as_of || '.' || revision FROM revisions").Order()
        );
        foreach (var (node, folder) in new[] { (a, "shared"), (b, "own") })
        {
            await node.UntilAsync(async () => (await node.GetAsync("/-/ready")).Status == 200);
            await node.UntilAsync(() =>
                Names.All(name =>
                    new FileInfo(scratch[$"{folder}/{name}/latest"]).LinkTarget == "2021-02-02"
                    && Disk.Names(scratch[$"{folder}/{name}/revisions"]).SequenceEqual(revisions)
                )
            );
            await node.UntilAsync(async () =>
                (await node.GetAsync("/api/v1/j7/latest")).Body
                == File.ReadAllText(scratch["own/j7/latest/recommendation.json"])
            );
        }

        Assert.All(Names, name =>
            Assert.Equal(
                Disk.Hashes(scratch[$"shared/{name}/revisions"]),
                Disk.Hashes(scratch[$"own/{name}/revisions"])
            )
        );
        report.WriteLine(
            "Good cycles by node: "
                + string.Join(
                    ", ",
                    server.Query(database, "SELECT count(*) FROM runs WHERE outcome <> 'failed' GROUP BY node")
                )
        );
    }

    [SkippableFact]
    public async Task A_cycle_that_meets_an_outage_is_tried_again_without_waiting_for_the_schedule()
    {
        database = server.NewDatabase();
        using var feed = new LoopbackServer(request =>
        {
            if (request.Number == 1)
            {
                server.Stop();
            }

            return Reply.Ok(SmallOutbreak.Feed(days));
        });
        SmallOutbreak.Write(
            scratch,
            source: feed.Url,
            more: "schedule: {cron: '0 0 0 1 1 ? 2099', retry_minutes: 0.05}"
        );
        var node = Start("a", "out");
        await node.UntilMetricAsync("epinet_cycle_failing{name=\"small\",cause=\"store\"}", 1);
        server.Start();
        await node.UntilMetricAsync(AsOf("small"), Today);
    }

    [SkippableFact]
    public async Task Nodes_wait_for_the_database_say_where_they_differ_and_run_what_only_they_have()
    {
        database = server.NewDatabase();
        var common = SmallOutbreak.Write(scratch, more: "policy: {max_growth: ${LIMIT}}");
        var extra = SmallOutbreak.Write(scratch, name: "extra", more: "schedule: {cron: '* * * * * ?'}");
        server.Stop();
        using var first = new EpiNetProcess(
            scratch,
            ["serve", "--config", common, "--database", database],
            ("LIMIT", "0.99")
        );
        var whileDown = await first.GetAsync("/-/ready");
        server.Start();
        Assert.Equal(503, whileDown.Status);
        await first.UntilMetricAsync("epinet_advice_revision{name=\"small\"}", 1);
        Assert.Equal(0, await first.MetricAsync("epinet_config_mismatch{name=\"small\"}"));

        using var second = new EpiNetProcess(
            scratch,
            ["serve", "--config", common, "--config", extra, "--database", database],
            ("LIMIT", "0.97")
        );
        await first.UntilMetricAsync("epinet_config_mismatch{name=\"small\"}", 1);
        await second.UntilAsync(() =>
            second.Error.Contains("extra: the configuration or release differs", StringComparison.Ordinal)
        );
        await second.UntilAsync(async () =>
            await second.MetricAsync("epinet_cycles_total{name=\"extra\",outcome=\"success\"}") >= 4
        );
        Assert.DoesNotContain("extra", first.Error);
        await second.SignalAsync("TERM");
        Assert.Equal(0, await second.ExitAsync());
        await first.UntilMetricAsync("epinet_config_mismatch{name=\"small\"}", 0);
        Assert.False(Directory.Exists(scratch["state"]));
    }

    public void Dispose()
    {
        nodes.ForEach(node => node.Dispose());
        scratch.Dispose();
    }

    private EpiNetProcess Start(string id, string output)
    {
        nodes.Add(
            new EpiNetProcess(
                scratch,
                ["serve", "--config", scratch.Root, "--database", database, "--out", output],
                ("NODE", id)
            )
        );
        return nodes[^1];
    }

    /// <summary>
    /// Waits until a node is in the middle of a cycle, acts before the feed answers, and returns the jurisdiction.
    /// </summary>
    private Task<string> CatchAsync(string node, Reply? reply, Action? act = null)
    {
        var caught = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        traps[node] = name =>
        {
            act?.Invoke();
            caught.SetResult(name);
            return reply;
        };
        return caught.Task.WaitAsync(TimeSpan.FromMinutes(2));
    }

    private async Task NewDayAsync(EpiNetProcess watcher, string orphan, string fault, Stopwatch clock)
    {
        Interlocked.Increment(ref days);
        await watcher.UntilMetricAsync(AsOf(orphan), Today);
        report.WriteLine($"After the {fault}, another node published {orphan} in {clock.Elapsed.TotalSeconds:0} s.");
        await watcher.UntilAsync(() =>
            nodes.Any(node => node.Error.Contains($"{orphan}: taking over", StringComparison.Ordinal))
        );
        await AllPublishedAsync(watcher);
    }

    private async Task AllPublishedAsync(EpiNetProcess watcher)
    {
        foreach (var name in Names)
        {
            await watcher.UntilMetricAsync(AsOf(name), Today);
        }
    }

    private static string AsOf(string name) => $"epinet_data_as_of_timestamp_seconds{{name=\"{name}\"}}";
}

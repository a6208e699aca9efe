using System.Net;
using System.Text.Json;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Scheduling;
using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;
using EpiNet.Worker.Tests.Storage;
using Microsoft.Data.Sqlite;

namespace EpiNet.Worker.Tests.Scheduling;

/// <summary>
/// The daemon toward its publishers and readers. The feed ends on 2021-02-09, and cycles are at 06:00.
/// </summary>
public sealed class PublisherTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_changed_query_starts_a_cycle_at_a_reload_and_at_a_restart()
    {
        using var server = new LoopbackServer(request =>
            Reply.Ok(SmallOutbreak.Feed(int.Parse(request.Target[^2..], null)))
        );
        SmallOutbreak.Write(scratch, source: $"{server.Url}/?days=38");
        await using (var daemon = await StartAsync("2021-02-10 09:00"))
        {
            await daemon.SettleAsync(runs: 1, next: "2021-02-11 06:00");
            SmallOutbreak.Write(scratch, source: $"{server.Url}/?days=39");
            daemon.Reload();
            await daemon.SettleAsync(runs: 2, next: "2021-02-11 06:00");
        }

        SmallOutbreak.Write(scratch, source: $"{server.Url}/?days=40");
        await using var restarted = await StartAsync("2021-02-10 10:00");
        await restarted.SettleAsync(runs: 3, next: "2021-02-11 06:00");
        Assert.Equal("2021-02-09", new FileInfo(scratch["out/small/latest"]).LinkTarget);
    }

    [Fact]
    public async Task A_long_retry_after_outlasts_a_restart_and_a_scheduled_time()
    {
        using var server = new LoopbackServer(request =>
            request.Number <= 2 ? new Reply(429, [], "Retry-After: 3600") : Reply.Ok(SmallOutbreak.Feed(40))
        );
        SmallOutbreak.Write(scratch, source: server.Url);
        await using (var daemon = await StartAsync("2021-02-10 04:00"))
        {
            await daemon.SettleAsync(runs: 1, next: "2021-02-10 05:00");
        }

        await using var restarted = await StartAsync("2021-02-10 04:10");
        await restarted.SettleAsync(runs: 1, next: "2021-02-10 05:00");
        restarted.JumpTo("2021-02-10 05:30");
        await restarted.SettleAsync(runs: 2, next: "2021-02-10 06:00");
        restarted.JumpTo("2021-02-10 06:00");
        await restarted.SettleAsync(runs: 2, next: "2021-02-10 06:30");
        Assert.Equal(2, server.Requests);
        restarted.JumpTo("2021-02-10 06:31");
        await restarted.SettleAsync(runs: 3, next: "2021-02-11 06:00");
    }

    [Fact]
    public async Task The_status_page_says_that_data_are_old_before_it_gives_their_figures()
    {
        SmallOutbreak.Write(scratch);
        await using var daemon = await StartAsync("2021-02-12 09:00");
        await daemon.SettleAsync(runs: 1, next: "2021-02-13 06:00");
        Assert.DoesNotMatch("<b>Old data|data are old", await daemon.TextAsync("/"));
        daemon.JumpTo("2021-02-13 00:00");
        Assert.Matches(
            "(?s)4 days old.*the data are old.*ok.*The data are 4 days old.*R was",
            await daemon.TextAsync("/")
        );
    }

    [Fact]
    public async Task A_reader_that_never_finishes_holds_up_no_cycle()
    {
        SmallOutbreak.Write(scratch);
        await using (var daemon = await StartAsync("2021-02-10 09:00"))
        {
            await daemon.SettleAsync(runs: 1, next: "2021-02-11 06:00");
            using var backup = new SqliteConnection($"Data Source={scratch["state/epinet.db"]};Pooling=false");
            backup.Open();
            using var copying = new SqliteCommand("SELECT * FROM chunks", backup).ExecuteReader();
            Assert.True(copying.Read());

            SmallOutbreak.Write(scratch, days: 41);
            daemon.JumpTo("2021-02-11 06:00");
            await daemon.SettleAsync(runs: 2, next: "2021-02-12 06:00");
            Assert.Equal(HttpStatusCode.OK, (await daemon.GetAsync("/files/small/2021-02-10/regions.csv")).StatusCode);
            Assert.Equal(HttpStatusCode.OK, (await daemon.GetAsync("/-/ready")).StatusCode);
        }

        // At rest the store is one file again. Byte 18 of its header is 1 for a rollback journal.
        Assert.Equal(1, File.ReadAllBytes(Assert.Single(Directory.GetFiles(scratch["state"])))[18]);
    }

    /// <summary>The last new date came on the morning of 2021-02-10. A day has 48 half hours.</summary>
    [Theory]
    [InlineData(1, "2021-02-11", false, 48)]
    [InlineData(1, "2021-02-14", false, 7)]
    [InlineData(1, "2021-02-18", false, 1)]
    [InlineData(1, "2023-02-18", false, 1)]
    [InlineData(7, "2021-02-11", false, 1)]
    [InlineData(7, "2021-02-16", false, 1)]
    [InlineData(7, "2021-02-17", false, 48)]
    [InlineData(7, "2021-03-01", false, 1)]
    [InlineData(1, "2021-02-11", true, 54)]
    [InlineData(1, "2021-02-18", true, 13)]
    public async Task A_feed_is_tried_often_only_while_news_is_likely(int period, string day, bool fails, int tries)
    {
        using var site = new Site();
        var latest = Recommendation.Of((await site.RunAsync()).Advice) with { PeriodDays = period };
        var published = new DateTimeOffset(2021, 2, 10, 6, 0, 5, TimeSpan.Zero);
        var status = new JurisdictionStatus(ConfigurationFile.Load(site.Folder["small.yaml"]))
        {
            Latest = latest,
            Dates = [new PublishedDate(latest.AsOf, [new PublishedRevision(new(latest.AsOf, 1), published, [])])],
            Progress = new Progress(CurrentAt: published),
        };

        var made = 0;
        for (DateTimeOffset? at = DateTimeOffset.Parse($"{day}T06:00Z", null); at is { } now && made < 99; )
        {
            made++;
            var run = new RunRecord("", "small", "", now, now, fails ? RunOutcome.Failed : RunOutcome.Unchanged)
            {
                Cause = fails ? FailureCause.Source : null,
            };
            at = Timetable.Retry(status with { LastRun = run }, fails ? made : 0, now);
        }

        Assert.Equal(tries, made);
    }

    [Fact]
    public async Task A_jurisdiction_that_only_monitors_has_no_goal_to_miss()
    {
        SmallOutbreak.Write(scratch, more: "policy: {goal: monitor}");
        await using var daemon = await StartAsync("2021-02-10 09:00");
        await daemon.SettleAsync(runs: 1, next: "2021-02-11 06:00");
        var metrics = await daemon.TextAsync("/metrics");
        Assert.Contains("epinet_degraded", metrics);
        Assert.DoesNotContain("epinet_goal_met", metrics);
        Assert.Contains("ok, monitoring", await daemon.TextAsync("/"));
    }

    [Fact]
    public async Task The_status_page_and_the_metrics_give_the_published_overall_reproduction_number()
    {
        SmallOutbreak.Write(scratch);
        await using var daemon = await StartAsync("2021-02-10 09:00");
        await daemon.SettleAsync(runs: 1, next: "2021-02-11 06:00");
        var overall = JsonElement
            .Parse(await daemon.TextAsync("/api/v1/small/latest"))
            .GetProperty("overall_reproduction");
        Assert.Contains(
            $"R was {Figure("estimate"):0.00} ({Figure("low"):0.00}-{Figure("high"):0.00})",
            await daemon.TextAsync("/")
        );
        var metrics = await daemon.TextAsync("/metrics");
        Assert.All(["estimate", "low", "high"], name =>
            Assert.Contains(
                $"epinet_overall_reproduction_number{{name=\"small\",statistic=\"{name}\"}} {Figure(name)}",
                metrics
            )
        );

        double Figure(string name) => overall.GetProperty(name).GetDouble();
    }

    public void Dispose() => scratch.Dispose();

    private Task<FakeClockDaemon> StartAsync(string now) => FakeClockDaemon.StartAsync(scratch, now, null);
}

namespace EpiNet.EndToEnd.Tests;

public sealed class ServeTests : IDisposable
{
    private const string EverySecond = "schedule: {cron: '* * * * * ?'}";
    private const string AsOf = "epinet_data_as_of_timestamp_seconds{name=\"small\"}";

    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_daemon_outlasts_a_503_publishes_each_new_day_and_keeps_its_advice_through_a_bad_feed()
    {
        var feed = SmallOutbreak.Feed(40);
        using var server = new LoopbackServer(request =>
            request.Number == 1 ? new Reply(503, []) : Reply.Ok(Volatile.Read(ref feed))
        );
        using var daemon = new EpiNetProcess(
            scratch,
            ["serve", "--config", SmallOutbreak.Write(scratch, more: EverySecond, source: server.Url)]
        );

        await daemon.UntilAsync(async () =>
            await daemon.MetricAsync("epinet_cycle_last_success_timestamp_seconds{name=\"small\"}") > 0
        );
        Assert.Contains("503", daemon.Error);
        Assert.Equal(1612828800, await daemon.MetricAsync(AsOf));
        Assert.Equal(
            0.99,
            await daemon.MetricAsync("epinet_growth_ratio{name=\"small\",scenario=\"recommended\"}"),
            1e-6
        );
        Assert.Equal(
            (200, File.ReadAllText(scratch["out/small/2021-02-09/recommendation.json"])),
            await daemon.GetAsync("/api/v1/small/latest")
        );

        Volatile.Write(ref feed, SmallOutbreak.Feed(41));
        await daemon.UntilAsync(async () => await daemon.MetricAsync(AsOf) == 1612915200);
        Assert.Equal(0.99, Dense.Radius(new PublishedFolder(scratch["out/small/2021-02-10"]).PlannedGrowth()), 1e-6);

        Volatile.Write(ref feed, "<html>Back soon</html>");
        await daemon.UntilAsync(async () =>
            await daemon.MetricAsync("epinet_cycles_total{name=\"small\",outcome=\"failure\"}") > 0
        );
        Assert.Contains("2021-02-10", (await daemon.GetAsync("/api/v1/small/latest")).Body);
        Assert.Equal(200, (await daemon.GetAsync("/-/ready")).Status);
        Assert.Equal(2, Directory.GetDirectories(scratch["out/small/revisions"]).Length);

        await daemon.SignalAsync("TERM");
        Assert.Equal((0, ""), (await daemon.ExitAsync(), daemon.Output));
    }

    [Fact]
    public async Task Without_advice_the_daemon_is_healthy_but_not_ready_and_stops_in_mid_download()
    {
        using var server = new LoopbackServer(_ => Reply.Ok("date,") with { Hangs = true });
        using var daemon = new EpiNetProcess(
            scratch,
            ["serve", "--config", SmallOutbreak.Write(scratch, source: server.Url)]
        );
        await daemon.UntilAsync(() => Task.FromResult(server.Requests > 0));
        Assert.Equal(200, (await daemon.GetAsync("/-/healthy")).Status);
        Assert.Equal(503, (await daemon.GetAsync("/-/ready")).Status);
        Assert.Equal(404, (await daemon.GetAsync("/api/v1/small/latest")).Status);
        await daemon.SignalAsync("TERM");
        Assert.Equal(0, await daemon.ExitAsync());
    }

    public void Dispose() => scratch.Dispose();
}

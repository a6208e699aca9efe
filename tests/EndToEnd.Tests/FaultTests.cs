namespace EpiNet.EndToEnd.Tests;

/// <summary>Each fault must be said, counted and survived, and must heal without a restart.</summary>
public sealed class FaultTests : IDisposable
{
    private const string Quickly = "schedule: {cron: '* * * * * ?'}\nhttp: {timeout_seconds: 2, retries: 0}";
    private const string AsOf = "epinet_data_as_of_timestamp_seconds{name=\"small\"}";
    private const double February9 = 1612828800;
    private const double February10 = 1612915200;

    private readonly Scratch scratch = new();

    /// <summary>
    /// The folder is a small file system that only the daemon sees, since root ignores permissions and a real disk is
    /// too large to fill.
    /// </summary>
    [SkippableTheory]
    [InlineData("out", "output", "No space left", "cat /dev/zero > $0/filler || true", "rm $0/filler")]
    [InlineData("state", "store", "disk is full", "cat /dev/zero > $0/filler || true", "rm $0/filler")]
    [InlineData("out", "output", "Read-only file system", "mount -o remount,bind,ro $0", "mount -o remount,bind,rw $0")]
    public async Task A_disk_fault_keeps_the_last_advice_and_heals(
        string folder,
        string cause,
        string message,
        string harm,
        string mend
    )
    {
        var disk = Directory.CreateDirectory(scratch[folder]).FullName;
        string[] launcher =
        [
            Checkout.Tool("unshare"),
            "--map-root-user",
            "--mount",
            "sh",
            "-c",
            "mount -t tmpfs -o size=8m none $0 && exec \"$@\"",
            disk,
        ];
        Checkout.Needs(
            Record.Exception(() => ExternalTool.Run([.. launcher, "true"])) is null,
            "the right to mount in a user namespace"
        );
        using var daemon = new EpiNetProcess(
            launcher,
            scratch,
            ["serve", "--config", SmallOutbreak.Write(scratch, more: Quickly)]
        );
        await daemon.UntilMetricAsync(AsOf, February9);
        await daemon.UntilAsync(() => daemon.Error.Contains("published", StringComparison.Ordinal));

        Inside(harm);
        File.Move(scratch.Write("next.csv", SmallOutbreak.Feed(41)), scratch["feed.csv"], overwrite: true);
        await AssertFailsAndHealsAsync(daemon, $"/proc/{daemon.Id}/root{scratch["out"]}", cause, message, () =>
            Inside(mend)
        );

        void Inside(string script) =>
            ExternalTool.Run([
                "nsenter",
                "--target",
                $"{daemon.Id}",
                "--user",
                "--mount",
                "--preserve-credentials",
                "sh",
                "-c",
                script,
                disk,
            ]);
    }

    [Fact]
    public async Task A_hanging_feed_keeps_the_last_advice_and_heals()
    {
        var reply = Reply.Ok(SmallOutbreak.Feed(40));
        using var server = new LoopbackServer(_ => Volatile.Read(ref reply));
        using var daemon = new EpiNetProcess(
            scratch,
            ["serve", "--config", SmallOutbreak.Write(scratch, more: Quickly, source: server.Url)]
        );
        await daemon.UntilAsync(() => daemon.Error.Contains("published", StringComparison.Ordinal));
        Volatile.Write(ref reply, Reply.Ok("date,") with { Hangs = true });
        await daemon.UntilMetricAsync("epinet_source_up{name=\"small\",source=\"feeds[0]\"}", 0);
        await AssertFailsAndHealsAsync(daemon, scratch["out"], "source", "timed out", () =>
            Volatile.Write(ref reply, Reply.Ok(SmallOutbreak.Feed(41)))
        );
    }

    [Fact]
    public async Task A_stuck_cycle_holds_up_a_run_of_its_own_jurisdiction_and_no_other()
    {
        using var server = new LoopbackServer(request =>
            Reply.Ok(SmallOutbreak.Feed(40)) with
            {
                Hangs = request.Number == 1,
            }
        );
        SmallOutbreak.Write(scratch, name: "stuck", source: server.Url, more: "http: {timeout_seconds: 3600}");
        SmallOutbreak.Write(scratch, more: Quickly);
        using var daemon = new EpiNetProcess(scratch, ["serve", "--config", scratch.Root]);
        await daemon.UntilAsync(() => server.Requests == 1);
        await daemon.UntilAsync(async () =>
            await daemon.MetricAsync("epinet_cycles_total{name=\"small\",outcome=\"success\"}") >= 2
        );

        using var run = new EpiNetProcess(scratch, ["run", "--config", "stuck.yaml"]);
        await run.UntilAsync(() => run.Error.Contains("waiting for another cycle", StringComparison.Ordinal));
        Assert.Equal(1, server.Requests);
        await daemon.SignalAsync("TERM");
        Assert.Equal((0, 0), (await daemon.ExitAsync(), await run.ExitAsync()));
        Assert.Equal(["2021-02-09.1"], Disk.Names(scratch["out/stuck/revisions"]));
    }

    public void Dispose() => scratch.Dispose();

    private static async Task AssertFailsAndHealsAsync(
        EpiNetProcess daemon,
        string output,
        string cause,
        string message,
        Action mend
    )
    {
        var failing = $"epinet_cycle_failing{{name=\"small\",cause=\"{cause}\"}}";
        await daemon.UntilMetricAsync(failing, 1);
        await daemon.UntilAsync(() => daemon.Error.Contains(message, StringComparison.Ordinal));
        Assert.Contains(message, (await daemon.GetAsync("/")).Body);
        Assert.Equal(
            (200, File.ReadAllText($"{output}/small/latest/recommendation.json")),
            await daemon.GetAsync("/api/v1/small/latest")
        );
        Assert.Equal(February9, await daemon.MetricAsync(AsOf));
        Assert.Equal(["2021-02-09.1"], Disk.Names($"{output}/small/revisions"));

        mend();
        await daemon.UntilMetricAsync(AsOf, February10);
        await daemon.UntilMetricAsync(failing, 0);
        Assert.Equal(["2021-02-09.1", "2021-02-10.1"], Disk.Names($"{output}/small/revisions"));
        Assert.DoesNotContain("   at ", daemon.Error);
    }
}

namespace EpiNet.Worker.Tests.Scheduling;

/// <summary>
/// The feed's fortieth day is 2021-02-09. Rome is an hour ahead of UTC, and two from 2021-03-28 to 2021-10-31.
/// </summary>
public sealed class ScheduleTests(PostgresServer server) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly Scratch scratch = new();
    private string? database;

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Three_days_of_downtime_are_made_up_at_start_and_a_short_restart_runs_nothing(bool clustered)
    {
        database = clustered ? server.NewDatabase() : null;
        Configure("0 30 18 * * ?", days: 40);
        await using (var first = await StartAsync("2021-02-09 19:00"))
        {
            await first.SettleAsync(runs: 1, next: "2021-02-10 17:30");
        }

        await using (var soon = await StartAsync("2021-02-10 09:00"))
        {
            await soon.SettleAsync(runs: 1, next: "2021-02-10 17:30");
        }

        Configure("0 30 18 * * ?", days: 43);
        await using var late = await StartAsync("2021-02-13 09:00");
        await late.SettleAsync(runs: 2, next: "2021-02-13 17:30");
        Assert.Equal(["2021-02-09 19:00 Published", "2021-02-13 09:00 Published"], late.Runs);
        Assert.Equal("2021-02-12", new FileInfo(scratch["out/small/latest"]).LinkTarget);
    }

    [SkippableFact]
    public async Task A_missed_firing_that_the_cluster_remembers_does_not_repeat_a_cycle_that_made_it_up()
    {
        database = server.NewDatabase();
        Configure("0 30 18 * * ?", days: 40);
        await using (var first = await StartAsync("2021-02-09 19:00"))
        {
            await first.SettleAsync(runs: 1, next: "2021-02-10 17:30");
        }

        Configure("0 30 18 * * ?", days: 43);
        await FakeClockDaemon.RunByHandAsync(scratch, "2021-02-13 08:00", database);
        await using var late = await StartAsync("2021-02-13 09:00");
        await late.SettleAsync(runs: 2, next: "2021-02-13 17:30");
        late.JumpTo("2021-02-13 17:30");
        await late.SettleAsync(runs: 3, next: "2021-02-13 18:00");
        Assert.Equal(
            ["2021-02-09 19:00 Published", "2021-02-13 08:00 Published", "2021-02-13 17:30 Unchanged"],
            late.Runs
        );
    }

    [Fact]
    public async Task A_cycle_under_a_clock_set_years_ahead_does_not_silence_the_schedule()
    {
        Configure("0 30 18 * * ?", retryMinutes: 0);
        await FakeClockDaemon.RunByHandAsync(scratch, "2031-02-10 09:00", database);
        await using var daemon = await StartAsync("2021-02-10 09:00");
        await daemon.SettleAsync(runs: 1, next: "2021-02-10 17:30");
        daemon.JumpTo("2021-02-10 17:30");
        await daemon.SettleAsync(runs: 2, next: "2021-02-11 17:30");
    }

    [Theory]
    [InlineData("2021-03-26 12:00", "2021-03-27 01:30", "2021-03-28 01:00", "2021-03-29 00:30", "2021-03-30 00:30")]
    [InlineData("2021-10-29 12:00", "2021-10-30 00:30", "2021-10-31 00:30", "2021-11-01 01:30", "2021-11-02 01:30")]
    public async Task Half_past_two_runs_once_on_the_night_that_lacks_it_and_on_the_night_that_has_it_twice(
        params string[] times
    )
    {
        Configure("0 30 2 * * ?", retryMinutes: 0);
        await using var daemon = await StartAsync(times[0]);
        for (var runs = 1; runs < times.Length; runs++)
        {
            daemon.JumpTo(times[runs - 1]);
            await daemon.SettleAsync(runs, next: times[runs]);
        }

        Assert.Equal(times[..^1], daemon.Runs.Select(run => run[..16]));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_changed_cron_takes_over_on_a_reload_and_on_a_restart(bool clustered)
    {
        database = clustered ? server.NewDatabase() : null;
        Configure("0 30 18 * * ?", retryMinutes: 0);
        await using (var daemon = await StartAsync("2021-02-10 09:00"))
        {
            await daemon.SettleAsync(runs: 1, next: "2021-02-10 17:30");
            Configure("0 0 21 * * ?", retryMinutes: 0);
            daemon.Reload();
            await daemon.SettleAsync(runs: 2, next: "2021-02-10 20:00");
            daemon.JumpTo("2021-02-10 20:00");
            await daemon.SettleAsync(runs: 3, next: "2021-02-11 20:00");
        }

        Configure("0 0 7 * * ?", retryMinutes: 0);
        await using var restarted = await StartAsync("2021-02-10 22:00");
        await restarted.SettleAsync(runs: 4, next: "2021-02-11 06:00");
        Assert.Equal(
            ["2021-02-10 09:00", "2021-02-10 09:00", "2021-02-10 20:00", "2021-02-10 22:00"],
            restarted.Runs.Select(run => run[..16])
        );
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_late_feed_is_tried_until_it_comes_also_across_a_restart(bool clustered)
    {
        database = clustered ? server.NewDatabase() : null;
        Configure("0 30 18 * * ?", days: 40);
        await using (var daemon = await StartAsync("2021-02-10 09:00"))
        {
            await daemon.SettleAsync(runs: 1, next: "2021-02-10 17:30");
            daemon.JumpTo("2021-02-10 17:30");
            await daemon.SettleAsync(runs: 2, next: "2021-02-10 18:00");
            daemon.JumpTo("2021-02-10 18:01");
            await daemon.SettleAsync(runs: 3, next: "2021-02-10 18:31");
        }

        await using var restarted = await StartAsync("2021-02-10 18:10");
        await restarted.SettleAsync(runs: 3, next: "2021-02-10 18:31");
        Configure("0 30 18 * * ?", days: 41);
        restarted.JumpTo("2021-02-10 18:32");
        await restarted.SettleAsync(runs: 4, next: "2021-02-11 17:30");
        Assert.Equal(
            ["2021-02-10 17:30 Unchanged", "2021-02-10 18:01 Unchanged", "2021-02-10 18:32 Published"],
            restarted.Runs.Skip(1)
        );
    }

    [Fact]
    public async Task A_failed_cycle_is_tried_again_at_growing_waits()
    {
        Configure("0 30 18 * * ?");
        File.Delete(scratch["feed.csv"]);
        await using var daemon = await StartAsync("2021-02-10 09:00");
        await daemon.SettleAsync(runs: 1, next: "2021-02-10 09:00");
        foreach (var (runs, now, next) in new[] { (2, "10:00", "10:00"), (3, "11:00", "11:01"), (4, "12:00", "12:02") })
        {
            daemon.JumpTo($"2021-02-10 {now}");
            await daemon.SettleAsync(runs, $"2021-02-10 {next}");
        }

        Configure("0 30 18 * * ?");
        daemon.JumpTo("2021-02-10 12:03");
        await daemon.SettleAsync(runs: 5, next: "2021-02-10 17:30");
        Assert.Equal("2021-02-10 12:03 Published", daemon.Runs[^1]);
    }

    public void Dispose() => scratch.Dispose();

    private void Configure(string cron, int days = 40, int retryMinutes = 30) =>
        SmallOutbreak.Write(
            scratch,
            days,
            $"schedule: {{cron: '{cron}', time_zone: Europe/Rome, retry_minutes: {retryMinutes}}}"
        );

    private Task<FakeClockDaemon> StartAsync(string now) => FakeClockDaemon.StartAsync(scratch, now, database);
}

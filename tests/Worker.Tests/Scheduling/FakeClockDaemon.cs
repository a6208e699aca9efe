using System.Diagnostics;
using System.Globalization;
using System.Net;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Running;
using EpiNet.Worker.Scheduling;
using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace EpiNet.Worker.Tests.Scheduling;

/// <summary>
/// The whole daemon, Quartz included, on a clock that the test moves. Times are UTC, written <c>2021-03-27 01:30</c>.
/// </summary>
internal sealed class FakeClockDaemon : IAsyncDisposable
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    private readonly FakeTimeProvider time;
    private readonly WebApplication app;

    private FakeClockDaemon(Scratch folder, string now, string? database)
    {
        time = new FakeTimeProvider(At(now));
        var process = new ProcessSettings(
            folder["out"],
            folder["state"],
            new IPEndPoint(IPAddress.Loopback, 0),
            LogFormat.Text,
            database
        );
        app = Daemon.Build([folder["small.yaml"]], process, time);
    }

    /// <summary>When each cycle in the store began, to the minute, oldest first.</summary>
    public IReadOnlyList<string> Runs =>
        [
            .. Get<Store>()
                .Runs.Recent("small", 99)
                .Reverse()
                .Select(run => $"{run.StartedAt:yyyy-MM-dd HH:mm} {run.Outcome}"),
        ];

    public static async Task<FakeClockDaemon> StartAsync(Scratch folder, string now, string? database)
    {
        var daemon = new FakeClockDaemon(folder, now, database);
        await daemon.app.StartAsync();
        return daemon;
    }

    /// <summary>One cycle on the same store with no scheduler, as <c>epinet run</c> makes it.</summary>
    public static async Task RunByHandAsync(Scratch folder, string now, string? database)
    {
        await using var idle = new FakeClockDaemon(folder, now, database);
        await idle.Get<CycleRunner>().RunAsync(idle.Get<Roster>().All[0], asOf: null, CancellationToken.None);
    }

    public Task<HttpResponseMessage> GetAsync(string route) => Http.GetAsync(app.Urls.First() + route);

    public async Task<string> TextAsync(string route) => await (await GetAsync(route)).Content.ReadAsStringAsync();

    public void Reload() => Get<Supervisor>().Reload();

    /// <summary>Waits until the store has this many cycles and Quartz's own next firing is the given minute.</summary>
    public async Task SettleAsync(int runs, string next)
    {
        for (
            var clock = Stopwatch.StartNew();
            Runs.Count != runs || Get<CycleJob>().Running > 0 || Next() != next;
            await Task.Delay(20)
        )
        {
            Assert.True(
                clock.Elapsed < TimeSpan.FromMinutes(1),
                $"At {time.GetUtcNow():u} the next cycle is at {Next()}, after: {string.Join(", ", Runs)}"
            );

            // Quartz pauses on the same clock, so it must tick.
            time.Advance(TimeSpan.FromMilliseconds(time.GetUtcNow().Second < 10 ? 50 : 0));
            Get<Supervisor>().Wake();
        }

        string Next() => $"{Get<StatusBoard>().NextRuns.GetValueOrDefault("small"):yyyy-MM-dd HH:mm}";
    }

    public void JumpTo(string now) => time.SetUtcNow(At(now));

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static DateTimeOffset At(string text) =>
        DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    private T Get<T>()
        where T : notnull => app.Services.GetRequiredService<T>();
}

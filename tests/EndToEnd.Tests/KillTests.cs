using System.Diagnostics;
using Xunit.Abstractions;
using static EpiNet.EndToEnd.Tests.EpiNetProcess;

namespace EpiNet.EndToEnd.Tests;

/// <summary><c>bench/service/kills</c> runs this with 100 kills.</summary>
public sealed class KillTests(ITestOutputHelper report) : IDisposable
{
    private static readonly int Kills = int.TryParse(Environment.GetEnvironmentVariable("TEST_KILLS"), out var count)
        ? count
        : 8;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_kill_at_any_moment_tears_nothing_and_the_next_run_gives_the_uninterrupted_result()
    {
        var config = SmallOutbreak.Write(scratch);
        await SucceedAsync(
            scratch,
            "run",
            "--config",
            config,
            "--as-of",
            "2021-02-08",
            "--out",
            "before/out",
            "--state",
            "before/state"
        );
        var (untilDraft, untilEnd) = await RunAsync("whole", killAfter: null, fromDraft: false);
        var whole = Disk.Hashes(scratch["whole/out/small"]);

        var random = new Random(1);
        var landed = new List<string>();
        for (var attempt = 0; landed.Count < Kills; attempt++)
        {
            // Most of a cycle changes nothing on disk, so every other kill is aimed at the part that does.
            var folder = $"try{attempt}";
            var aimed = landed.Count % 2 == 0;
            Assert.True(attempt < 10 * Kills, "The kills keep coming too late.");
            if (
                (await RunAsync(folder, random.NextDouble() * (aimed ? untilEnd - untilDraft : untilEnd), aimed)).End
                > TimeSpan.Zero
            )
            {
                continue;
            }

            var output = scratch[$"{folder}/out/small"];
            var state = scratch[$"{folder}/state"];
            var visible = Disk.Names(output)
                .Concat(Disk.Names($"{output}/revisions").Select(name => $"revisions/{name}"))
                .Where(name => name[0] != '.' && name != "revisions");
            Assert.All(visible, name =>
                Assert.Equal(
                    Disk.Hashes(
                        scratch[
                            $"whole/out/small/{(name == "latest" ? new FileInfo($"{output}/latest").LinkTarget : name)}"
                        ]
                    ),
                    Disk.Hashes($"{output}/{name}")
                )
            );

            // The checks open a copy, so that it is the program that meets a half-written transaction.
            ExternalTool.Run(["cp", "-a", state, state + "-copy"]);
            Assert.Equal(["ok"], Disk.Query(state + "-copy", "PRAGMA integrity_check"));
            Assert.Empty(Disk.Query(state + "-copy", "PRAGMA foreign_key_check"));
            landed.Add(
                Disk.Query(state + "-copy", "SELECT as_of FROM revisions").Count == 2 ? "after the commit"
                : Disk.Names(output).Any(name => name[0] == '.') ? "with a draft on disk"
                : "before the draft"
            );

            await SucceedAsync(scratch, "run", "--config", config, "--out", $"{folder}/out", "--state", state);
            Assert.Equal(whole, Disk.Hashes(output));
            Assert.Equal(Disk.Names(scratch["whole/out/small"]), Disk.Names(output));
            Assert.Equal(
                ["2021-02-08.1", "2021-02-09.1"],
                Disk.Query(state, "SELECT as_of || '.' || revision FROM revisions ORDER BY 1")
            );
        }

        report.WriteLine(
            $"{Kills} kills: "
                + $"{string.Join(", ", landed.CountBy(moment => moment).Select(moment => $"{moment.Value} {moment.Key}"))}"
        );
    }

    [Fact]
    public async Task Runs_that_start_together_on_a_new_store_publish_once()
    {
        var config = SmallOutbreak.Write(scratch);
        var outputs = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(_ => SucceedAsync(scratch, "run", "--config", config))
        );
        Assert.Equal(2, outputs.Count(output => output.Contains("nothing new", StringComparison.Ordinal)));
        Assert.Equal(["2021-02-09.1"], Disk.Names(scratch["out/small/revisions"]));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// Runs the second day on a copy of the first. Returns when its draft appeared and when it ended, which is zero if
    /// it was killed.
    /// </summary>
    private async Task<(TimeSpan Draft, TimeSpan End)> RunAsync(string folder, TimeSpan? killAfter, bool fromDraft)
    {
        ExternalTool.Run(["cp", "-a", scratch["before"], scratch[folder]]);
        var clock = Stopwatch.StartNew();
        var draft = new TaskCompletionSource<TimeSpan>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var watcher = new FileSystemWatcher(scratch[$"{folder}/out/small"]) { EnableRaisingEvents = true };
        watcher.Created += (_, _) => draft.TrySetResult(clock.Elapsed);
        using var run = new EpiNetProcess(
            scratch,
            ["run", "--config", "small.yaml", "--out", $"{folder}/out", "--state", $"{folder}/state"]
        );
        var exit = run.ExitAsync();
        await Task.WhenAny(exit, fromDraft ? draft.Task : Task.CompletedTask);
        if (await Task.WhenAny(exit, Task.Delay(killAfter ?? Timeout.InfiniteTimeSpan)) != exit)
        {
            run.Kill();
        }

        const int Killed = 128 + 9;
        Assert.True(await exit is 0 or Killed, run.Error);
        return await exit == Killed ? default : (await draft.Task, clock.Elapsed);
    }
}

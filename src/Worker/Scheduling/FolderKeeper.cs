using System.Collections.Concurrent;
using System.Diagnostics;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Scheduling;

/// <summary>
/// Copies what other nodes publish into this node's output folder, and restores the folder if it is deleted.
/// </summary>
internal sealed class FolderKeeper(StatusBoard board, Store store, string outputRoot, ILogger<FolderKeeper> log)
    : BackgroundService
{
    private static readonly TimeSpan AfterFailure = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, long> copied = [];
    private readonly ConcurrentDictionary<string, long> failedAt = [];

    public bool IsBehind(string name) => failedAt.ContainsKey(name);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (; ; await Task.Delay(Supervisor.Interval / 2, stoppingToken))
        {
            foreach (var status in board.All.Where(status => status.Dates.Count > 0 && board.StoreError is null))
            {
                Update(status, stoppingToken);
            }
        }
    }

    private void Update(JurisdictionStatus status, CancellationToken cancellation)
    {
        var name = status.Name;
        var output = new OutputFolder(outputRoot, status.Name);
        var canWait = failedAt.TryGetValue(name, out var failed)
            ? Stopwatch.GetElapsedTime(failed) < AfterFailure
            : copied.GetValueOrDefault(name) == status.Progress.Changes
                && File.Exists(Path.Combine(output.Root, OutputFolder.Latest, Recommendation.FileName));
        if (canWait)
        {
            return;
        }

        try
        {
            new OutputMirror(store, output).Update(store.Revisions.Of(name), cancellation);
            copied[name] = status.Progress.Changes;
            failedAt.TryRemove(name, out _);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            if (!IsBehind(name))
            {
                log.OutputBehind(name, error.Message);
            }

            failedAt[name] = Stopwatch.GetTimestamp();
        }
    }
}

using EpiNet.Worker.Configuration;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;
using Quartz;

namespace EpiNet.Worker.Scheduling;

/// <summary>
/// Keeps the status and the schedule in step with the store and the configuration, and waits out whatever fails.
/// </summary>
internal sealed class Supervisor(
    Roster roster,
    Store store,
    StatusBoard board,
    CycleJob job,
    TimeProvider time,
    ILoggerFactory logs
) : BackgroundService
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly ILogger log = logs.CreateLogger<Supervisor>();
    private readonly SemaphoreSlim wake = new(0);
    private readonly MemoryRelease memory = new(job);
    private StandaloneSchedulerFactory? quartz;
    private IScheduler? scheduler;
    private HashSet<Jurisdiction> arranged = [];
    private string? trouble;

    public void Reload()
    {
        roster.Reload(log);
        Wake();
    }

    /// <summary>Takes the next step now, and not at the end of the interval.</summary>
    public void Wake() => wake.Release();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            while (true)
            {
                await StepAsync(stoppingToken);
                memory.RunIfDue();
                await wake.WaitAsync(Interval, stoppingToken);
            }
        }
        finally
        {
            await LeaveAsync();
        }
    }

    private async Task StepAsync(CancellationToken cancellation)
    {
        if (!board.TryRefresh())
        {
            return;
        }

        try
        {
            var statuses = board.All;
            var loaded = statuses
                .Select(status => status.Jurisdiction)
                .ToHashSet<Jurisdiction>(ReferenceEqualityComparer.Instance);
            var fresh = loaded
                .Where(jurisdiction => !arranged.Contains(jurisdiction))
                .Select(jurisdiction => jurisdiction.Name)
                .ToHashSet();
            var elsewhere = board
                .KnownNodes.Where(node => node.Id != Node.Own)
                .SelectMany(node => node.Settings.Keys)
                .ToHashSet();
            scheduler ??= await StartQuartzAsync(cancellation);
            board.NextRuns = await new Triggers(scheduler, time).ArrangeAsync(statuses, fresh, elsewhere, cancellation);
            arranged = loaded;
            trouble = null;
        }
        catch (Exception error)
        {
            // Quartz wraps a cancellation in its own exceptions.
            cancellation.ThrowIfCancellationRequested();
            if (trouble != error.Message)
            {
                log.SchedulingFailed(trouble = error.Message);
            }
        }
    }

    private async Task<IScheduler> StartQuartzAsync(CancellationToken cancellation)
    {
        if (quartz is not null)
        {
            await quartz.DisposeAsync();
        }

        quartz = QuartzSetup.Build(store.Database, job, time, logs);
        var started = await quartz.GetScheduler(cancellation);
        await started.Start(cancellation);
        return started;
    }

    private async Task LeaveAsync()
    {
        try
        {
            await (scheduler?.Shutdown(waitForJobsToComplete: true) ?? default);
            await (quartz?.DisposeAsync() ?? default);
            if (store.Database is not SqliteDatabase)
            {
                store.Nodes.Leave(Node.Own);
            }
        }
        catch (Exception error) when (error is StoreException or SchedulerException)
        {
            // The other nodes will miss this one soon enough.
        }
    }
}

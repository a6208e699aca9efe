using System.Globalization;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Running;
using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;
using Quartz;

namespace EpiNet.Worker.Scheduling;

/// <summary>
/// One firing of one jurisdiction, which the job's key names. A failure is logged and tried again, and goes no further.
/// Quartz stores this type's full name in PostgreSQL, so it must not be renamed or moved.
/// </summary>
/// <remarks>Quartz stores this type's full name in PostgreSQL, so moving or renaming it needs a migration.</remarks>
[DisallowConcurrentExecution]
internal sealed class CycleJob(
    Roster roster,
    CycleRunner runner,
    StatusBoard board,
    TimeProvider time,
    ILogger<CycleJob> log
) : IJob
{
    private int running;
    private long ended;

    /// <summary>The firings that this node has in hand.</summary>
    public int Running => Volatile.Read(ref running);

    public long Ended => Interlocked.Read(ref ended);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref running);
        try
        {
            await FireAsync(context, cancellationToken);
        }
        finally
        {
            Interlocked.Decrement(ref running);
            Interlocked.Increment(ref ended);
        }
    }

    private async Task FireAsync(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var name = context.JobDetail.Key.Name;
        var triggers = new Triggers(context.Scheduler, time);
        if (roster.Find(name) is not { } jurisdiction)
        {
            if (
                board.LiveNodes.FirstOrDefault(node => node.Id != Node.Own && node.Settings.ContainsKey(name)) is
                { } other
            )
            {
                await PersistAsync(
                    () =>
                        triggers.AddExtraAsync(
                            name,
                            time.GetUtcNow().AddSeconds(1),
                            failures: 0,
                            other.Id,
                            cancellationToken
                        ),
                    cancellationToken
                );
            }

            return;
        }

        if (context.Recovering)
        {
            log.TakingOver(name);
        }

        var isExtra = context.Trigger.Key.Group == Triggers.Extra;
        var earlier = isExtra
            ? int.Parse(context.MergedJobDataMap.GetString(Triggers.Failures)!, CultureInfo.InvariantCulture)
            : 0;
        var before = board.TryRefresh(jurisdiction);
        if (before is not null && Timetable.HeldUntil(before, time.GetUtcNow()) is { } until)
        {
            await PersistAsync(
                () => triggers.AddExtraAsync(name, until, earlier, node: null, cancellationToken),
                cancellationToken
            );
            log.TryingAgain(name, until, "the server asked for a wait");
            return;
        }

        if (
            earlier == 0
            && before is not null
            && (isExtra || WasMadeUp(context, before.Progress.CurrentAt))
            && !Timetable.IsDue(before, time.GetUtcNow())
            && !Timetable.IsLate(before, time.GetUtcNow())
        )
        {
            // Another firing, another node or a run by hand has done it since.
            return;
        }

        var failures = await RunAsync(jurisdiction, cancellationToken) ? 0 : earlier + 1;
        var status = board.TryRefresh(jurisdiction) ?? board.Find(name) ?? new JurisdictionStatus(jurisdiction);
        if (Timetable.Retry(status, failures, time.GetUtcNow()) is { } at)
        {
            await PersistAsync(
                () => triggers.AddExtraAsync(name, at, failures, node: null, cancellationToken),
                cancellationToken
            );
            log.TryingAgain(name, at, failures > 0 ? "the cycle failed" : "the feed has no new day yet");
        }
    }

    /// <summary>
    /// A cluster keeps a firing that was missed, and may deliver it after the cycle that made it up. A last cycle in
    /// the future comes from a wrong clock, and must not silence the schedule.
    /// </summary>
    private bool WasMadeUp(IJobExecutionContext context, DateTimeOffset? lastCycle) =>
        context.Trigger is ICronTrigger schedule
        && lastCycle <= time.GetUtcNow()
        && schedule.GetFireTimeAfter(lastCycle) > context.ScheduledFireTimeUtc;

    private async Task<bool> RunAsync(Jurisdiction jurisdiction, CancellationToken cancellation)
    {
        try
        {
            var (advice, _, outcome) = await runner.RunAsync(jurisdiction, asOf: null, cancellation);
            Action<string, DateOnly, int> say = outcome switch
            {
                RunOutcome.Published => log.Published,
                RunOutcome.Unchanged => log.Unchanged,
                _ => log.Superseded,
            };
            say(jurisdiction.Name, advice.Result.AsOf, advice.Revision);
            return true;
        }
        catch (Exception error)
        {
            // On a shutdown Quartz hands the firing to another node, or the next start finds the cycle due.
            cancellation.ThrowIfCancellationRequested();
            log.CycleFailed(
                error is UnusableDataException or IOException or UsageException ? null : error,
                jurisdiction.Name,
                error.Message
            );
            return false;
        }
    }

    /// <summary>
    /// While the database is down the firing stays open. To end it without its retry would lose the day.
    /// </summary>
    private async Task PersistAsync(Func<Task> change, CancellationToken cancellation)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                await change();
                return;
            }
            catch (SchedulerException error)
            {
                cancellation.ThrowIfCancellationRequested();
                if (error is ObjectDoesNotExistException)
                {
                    // A reload has removed the jurisdiction.
                    return;
                }

                if (attempt == 0)
                {
                    log.SchedulingFailed(error.Message);
                }
            }

            await Task.Delay(Supervisor.Interval, cancellation);
        }
    }
}

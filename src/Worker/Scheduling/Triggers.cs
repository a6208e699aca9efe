using EpiNet.Worker.Configuration;
using EpiNet.Worker.Status;
using Quartz;

namespace EpiNet.Worker.Scheduling;

/// <summary>
/// Each jurisdiction's job has a trigger for its schedule, and at most one more for a cycle that makes up or tries
/// again.
/// </summary>
internal sealed class Triggers(IScheduler scheduler, TimeProvider time)
{
    public const string Extra = "extra";
    public const string Failures = "failures";

    private const string Scheduled = "scheduled";

    /// <summary>
    /// Makes Quartz agree with the configuration, and returns each jurisdiction's next time. A trigger is replaced only
    /// if it is wrong, since replacing it loses a firing that is overdue.
    /// </summary>
    /// <param name="statuses">This node's jurisdictions.</param>
    /// <param name="fresh">Those that were just loaded or reloaded.</param>
    /// <param name="elsewhere">The names that other nodes have.</param>
    /// <param name="cancellation">Shutdown.</param>
    public async Task<Dictionary<string, DateTimeOffset?>> ArrangeAsync(
        IReadOnlyList<JurisdictionStatus> statuses,
        IReadOnlySet<string> fresh,
        IReadOnlySet<string> elsewhere,
        CancellationToken cancellation
    )
    {
        var present = (
            await scheduler.QueryTriggers(new TriggerQuery { Take = PagedQuery.All }, cancellation)
        ).Items.ToLookup(trigger => trigger.JobKey.Name);
        foreach (var status in statuses)
        {
            var name = status.Name;
            var isFresh = fresh.Contains(status.Name);
            var scheduled = present[name].FirstOrDefault(trigger => trigger.Key.Group == Scheduled);

            // Nodes that disagree about a schedule must not fight over it: the last to load its configuration has its
            // way.
            var isWrong = scheduled is null
                ? status.Jurisdiction.Schedule.GetNextValidTimeAfter(time.GetUtcNow()) is not null || isFresh
                : scheduled.State == TriggerState.Error
                    || (
                        scheduled.Description != Describe(status.Jurisdiction)
                        && (isFresh || status.DiffersOn.Count == 0)
                    );
            if (isWrong)
            {
                await InstallAsync(status.Jurisdiction, cancellation);
            }

            var now = time.GetUtcNow();
            if (
                (isFresh || isWrong)
                && (Timetable.IsDue(status, now) ? now : Timetable.Retry(status, failures: 0, now)) is { } at
            )
            {
                await AddExtraAsync(name, at, failures: 0, node: null, cancellation);
            }
        }

        foreach (
            var name in present.Select(job => job.Key).Except(statuses.Select(status => status.Name)).Except(elsewhere)
        )
        {
            await scheduler.DeleteJob(new JobKey(name), cancellation);
        }

        return present.ToDictionary(job => job.Key, job => job.Min(trigger => trigger.NextFireTimeUtc));
    }

    public async Task AddExtraAsync(
        string name,
        DateTimeOffset at,
        int failures,
        string? node,
        CancellationToken cancellation
    )
    {
        var trigger = TriggerBuilder
            .Create(time)
            .WithIdentity(name, Extra)
            .ForJob(new JobKey(name))
            .StartAt(at)
            .UsingJobData(Failures, $"{failures}")
            .WithPreferredNode(node is null ? PreferredNode.None : PreferredNode.For(node));
        await scheduler.ScheduleTrigger(trigger.Build(), TriggerConflict.Replace, cancellation);
    }

    private static string Describe(Jurisdiction jurisdiction) =>
        $"{jurisdiction.Schedule.CronExpressionString} in {jurisdiction.Schedule.TimeZone.Id}";

    private async Task InstallAsync(Jurisdiction jurisdiction, CancellationToken cancellation)
    {
        var job = JobBuilder
            .Create<CycleJob>()
            .WithIdentity(jurisdiction.Name)
            .StoreDurably()
            .RequestRecovery()
            .Build();
        var key = new TriggerKey(jurisdiction.Name, Scheduled);
        await scheduler.AddJob(job, AddJobOptions.Replacing, cancellation);
        if (jurisdiction.Schedule.GetNextValidTimeAfter(time.GetUtcNow()) is null)
        {
            // A schedule that names a past year has no more times, and Quartz refuses such a trigger.
            await scheduler.UnscheduleJob(key, cancellation);
            return;
        }

        await scheduler.ScheduleTrigger(
            TriggerBuilder
                .Create(time)
                .WithIdentity(key)
                .ForJob(job.Key)
                .WithDescription(Describe(jurisdiction))
                .WithCronSchedule(
                    CronScheduleBuilder
                        .Create(jurisdiction.Schedule)
                        .WithMisfireInstruction(CronTriggerMisfireInstruction.FireAndProceed)
                )
                .Build(),
            TriggerConflict.Replace,
            cancellation
        );
    }
}

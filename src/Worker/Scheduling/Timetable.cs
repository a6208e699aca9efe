using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Scheduling;

/// <summary>
/// When a cycle should run besides its scheduled times. It is decided from the store's records, so a restart forgets
/// nothing.
/// </summary>
internal static class Timetable
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(15);

    /// <summary>A feed that is overdue for this long has stopped, and only its scheduled cycles look for it.</summary>
    private static readonly TimeSpan Stopped = TimeSpan.FromDays(7);

    /// <summary>
    /// After this long, the wait between a feed's failures goes on doubling beyond the retry interval.
    /// </summary>
    private static readonly TimeSpan LongOutage = TimeSpan.FromDays(2);

    /// <summary>
    /// None has run, the last failed, a scheduled time has passed since, or the settings have changed.
    /// </summary>
    public static bool IsDue(JurisdictionStatus status, DateTimeOffset now) =>
        status.Progress.CurrentAt is not { } last
        || status.LastRun?.Outcome == RunOutcome.Failed
        || status.Jurisdiction.Schedule.GetNextValidTimeAfter(last) <= now
        || status.Progress.CurrentSettings != status.Jurisdiction.CycleHash;

    /// <summary>
    /// The last scheduled time, less than a day ago, has brought no new date, although the feed's next day or week was
    /// to be expected by then.
    /// </summary>
    public static bool IsLate(JurisdictionStatus status, DateTimeOffset now)
    {
        if (LastScheduled(status, now) is not { } scheduled || status.Dates is not [var newest, ..])
        {
            return false;
        }

        var period = status.Latest?.PeriodDays ?? 1;
        var expected = newest.Revisions[0].PublishedAt.AddDays(period - 1);
        var day = DateOnly.FromDateTime(
            TimeZoneInfo.ConvertTime(scheduled, status.Jurisdiction.Schedule.TimeZone).DateTime
        );
        return now < scheduled.AddDays(1)
            && expected < scheduled
            && (scheduled < expected + Stopped || status.Age?.IsOld(now) != true)
            && newest.AsOf.AddDays(period) <= day;
    }

    /// <summary>
    /// The end of a wait that a server asked for, while it lasts and that source is still configured.
    /// </summary>
    public static DateTimeOffset? HeldUntil(JurisdictionStatus status, DateTimeOffset now) =>
        status.LastRun is { Details.Wait: { } wait } run
        && run.EndedAt <= now.AddMinutes(1)
        && now < wait.Until
        && status.Jurisdiction.Ingest.Sources.Any(source => source.Identity == wait.Source)
            ? wait.Until
            : null;

    /// <summary>Null if there is no need, or if the next scheduled time comes first.</summary>
    /// <param name="status">After the cycle.</param>
    /// <param name="failures">
    /// How many cycles in a row have failed. The wait doubles with each, up to the retry interval.
    /// </param>
    /// <param name="now">The time.</param>
    public static DateTimeOffset? Retry(JurisdictionStatus status, int failures, DateTimeOffset now)
    {
        var at =
            failures > 0 ? now + WaitAfterFailure(status, failures, now)
            : IsLate(status, now) ? status.LastRun?.EndedAt + WaitWhileLate(status, now)
            : null;
        if (HeldUntil(status, now) is { } until && at < until)
        {
            at = until;
        }

        var jurisdiction = status.Jurisdiction;
        return jurisdiction.RetryInterval == TimeSpan.Zero || at >= jurisdiction.Schedule.GetNextValidTimeAfter(now)
            ? null
            : at;
    }

    private static DateTimeOffset? LastScheduled(JurisdictionStatus status, DateTimeOffset now) =>
        status.Jurisdiction.Schedule.GetPreviousValidTimeBefore(now.AddSeconds(1));

    private static TimeSpan WaitAfterFailure(JurisdictionStatus status, int failures, DateTimeOffset now)
    {
        var isLongOutage =
            status.LastRun?.Cause is FailureCause.Source or FailureCause.Data
            && status.Progress.CurrentAt is { } good
            && status.Jurisdiction.Schedule.GetNextValidTimeAfter(good) + LongOutage < now;
        var longest = isLongOutage ? TimeSpan.FromDays(1) : status.Jurisdiction.RetryInterval;
        return TimeSpan.FromSeconds(
            Math.Min(longest.TotalSeconds, FirstRetry.TotalSeconds * Math.Pow(2, failures - 1))
        );
    }

    /// <summary>Once the data are old, each wait is as long as all before it since the scheduled time.</summary>
    private static TimeSpan WaitWhileLate(JurisdictionStatus status, DateTimeOffset now)
    {
        var interval = status.Jurisdiction.RetryInterval;
        var waited = status.LastRun?.EndedAt - LastScheduled(status, now);
        return status.Age?.IsOld(now) == true && waited > interval ? waited.Value : interval;
    }
}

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

    /// <summary>
    /// None has run, the last failed, a scheduled time has passed since, or the settings have changed.
    /// </summary>
    public static bool IsDue(JurisdictionStatus status, DateTimeOffset now) =>
        status.Progress.CurrentAt is not { } last
        || status.LastRun?.Outcome == RunOutcome.Failed
        || status.Jurisdiction.Schedule.GetNextValidTimeAfter(last) <= now
        || status.Progress.CurrentSettings != status.Jurisdiction.SettingsHash;

    /// <summary>
    /// The last scheduled time, less than a day ago, has brought no new date, and the data stop short of that day.
    /// </summary>
    public static bool IsLate(JurisdictionStatus status, DateTimeOffset now)
    {
        var schedule = status.Jurisdiction.Schedule;
        return schedule.GetPreviousValidTimeBefore(now.AddSeconds(1)) is { } scheduled
            && now < scheduled.AddDays(1)
            && status.Dates is [var newest, ..]
            && newest.Revisions[0].PublishedAt < scheduled
            && newest.AsOf < DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(scheduled, schedule.TimeZone).DateTime);
    }

    /// <summary>Null if there is no need, or if the next scheduled time comes first.</summary>
    /// <param name="status">After the cycle.</param>
    /// <param name="failures">
    /// How many cycles in a row have failed. The wait doubles with each, up to the retry interval.
    /// </param>
    /// <param name="now">The time.</param>
    public static DateTimeOffset? Retry(JurisdictionStatus status, int failures, DateTimeOffset now)
    {
        var interval = status.Jurisdiction.RetryInterval;
        var at =
            failures > 0
                ? now.AddSeconds(Math.Min(interval.TotalSeconds, FirstRetry.TotalSeconds * Math.Pow(2, failures - 1)))
            : IsLate(status, now) ? status.LastRun?.EndedAt + interval
            : null;
        return interval == TimeSpan.Zero || at >= status.Jurisdiction.Schedule.GetNextValidTimeAfter(now) ? null : at;
    }
}

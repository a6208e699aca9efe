using Quartz;

namespace EpiNet.Worker.Configuration;

/// <summary><c>schedule</c>.</summary>
internal static class ScheduleSection
{
    private const string Daily = "0 0 6 * * ?";

    public static (CronExpression Cron, TimeSpan RetryInterval) Read(Setting? setting)
    {
        var section = setting?.Section("cron", "time_zone", "retry_minutes");
        var retry = section?["retry_minutes"]?.Number(
            minutes => minutes is 0 or (>= 0.01 and <= 1440),
            "0, or from 0.01 to 1440 minutes"
        ) ?? 30;
        return (Cron(section), TimeSpan.FromMinutes(retry));
    }

    private static CronExpression Cron(Section? section)
    {
        var zone =
            section?["time_zone"] is not { } name ? TimeZoneInfo.Utc
            : TimeZoneInfo.TryFindSystemTimeZoneById(name.Text(), out var found) ? found
            : throw name.IsNot("a time zone that this machine knows, such as Europe/Rome (is tzdata installed?)");
        try
        {
            return new CronExpression(section?["cron"]?.Text() ?? Daily, zone);
        }
        catch (FormatException error)
        {
            throw section!
                .Required("cron")
                .IsNot($"a Quartz cron expression, which starts with the seconds: {error.Message.TrimEnd('.')}");
        }
    }
}

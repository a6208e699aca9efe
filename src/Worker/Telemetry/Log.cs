namespace EpiNet.Worker.Telemetry;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>Every log message. Event ids are stable.</summary>
internal static partial class Log
{
    public static ILoggingBuilder ToStandardError(this ILoggingBuilder logging, LogFormat format, LogLevel least)
    {
        const string Timestamp = "yyyy-MM-dd'T'HH:mm:ss'Z'";
        logging.ClearProviders().SetMinimumLevel(LogLevel.Warning).AddFilter("EpiNet", least)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        return format == LogFormat.Json
            ? logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = (Timestamp, true))
            : logging.AddSimpleConsole(text => (text.TimestampFormat, text.UseUtcTimestamp, text.SingleLine) = (Timestamp + " ", true, true));
    }

    [LoggerMessage(1, LogLevel.Information, "Serving on {Address}")]
    public static partial void Serving(this ILogger log, string address);

    [LoggerMessage(2, LogLevel.Information, "{Name}: published {AsOf:O}, revision {Revision}")]
    public static partial void Published(this ILogger log, string name, DateOnly asOf, int revision);

    [LoggerMessage(3, LogLevel.Information, "{Name}: nothing new since {AsOf:O}, revision {Revision}")]
    public static partial void Unchanged(this ILogger log, string name, DateOnly asOf, int revision);

    [LoggerMessage(4, LogLevel.Warning, "{Name}: {Reason}")]
    public static partial void Retrying(this ILogger log, string name, string reason);

    [LoggerMessage(5, LogLevel.Error, "{Name}: the cycle failed and the last advice stays. {Reason}")]
    public static partial void CycleFailed(this ILogger log, Exception? fault, string name, string reason);
}

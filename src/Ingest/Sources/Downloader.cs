using System.Net;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace EpiNet.Ingest.Sources;

/// <summary>How patient a download is.</summary>
internal sealed record DownloadSettings
{
    /// <summary>For one attempt, headers and body together.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Attempts after the first, 0 to 10.</summary>
    public int Retries { get; init; } = 3;

    /// <summary>The first wait. It doubles with each retry.</summary>
    public TimeSpan Backoff { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>A server that asks for a longer wait is given up on until the next cycle.</summary>
    public TimeSpan LongestRetryAfter { get; init; } = TimeSpan.FromMinutes(2);
}

/// <summary>HTTP GET with a timeout, and retries that back off and obey Retry-After.</summary>
internal sealed class Downloader(HttpClient client, DownloadSettings settings, TimeProvider time, Action<string>? onRetry = null)
{
    public static HttpClient CreateClient() => new(
        new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { { "User-Agent", "EpiNet" } },
    };

    public async Task<SourceFile> DownloadAsync(Source source, CancellationToken cancellation)
    {
        var builder = new ResiliencePipelineBuilder { TimeProvider = time };
        if (settings.Retries > 0)
        {
            builder.AddRetry(Retry(source));
        }

        try
        {
            return await builder.AddTimeout(settings.Timeout).Build().ExecuteAsync(token => AttemptAsync(source, token), cancellation);
        }
        catch (Exception error) when (IsDownloadFault(error))
        {
            throw new SourceException(source.Role, $"{source.Name}: {Describe(error)}.");
        }
    }

    private static bool IsDownloadFault(Exception? error) =>
        error is RefusalException or HttpRequestException or IOException or InvalidDataException or TimeoutRejectedException;

    private RetryStrategyOptions Retry(Source source) => new()
    {
        MaxRetryAttempts = settings.Retries,
        Delay = settings.Backoff,
        BackoffType = DelayBackoffType.Exponential,
        UseJitter = true,
        ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is RefusalException refusal
            ? refusal.MayPass && !(refusal.RetryAfter > settings.LongestRetryAfter)
            : IsDownloadFault(attempt.Outcome.Exception)),
        DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as RefusalException)?.RetryAfter),
        OnRetry = attempt =>
        {
            onRetry?.Invoke($"{source.Name}: {Describe(attempt.Outcome.Exception!)}; trying again in {attempt.RetryDelay.TotalSeconds:0.#} s.");
            return default;
        },
    };

    private async ValueTask<SourceFile> AttemptAsync(Source source, CancellationToken cancellation)
    {
        using var response = await client.GetAsync(source.Location, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (response.StatusCode != HttpStatusCode.OK)
        {
            var wait = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - time.GetUtcNow();
            throw new RefusalException(response.StatusCode, wait > TimeSpan.Zero ? wait : null);
        }

        await using var body = await response.Content.ReadAsStreamAsync(cancellation);
        return await SourceFile.CopyAsync(source.Name, body, cancellation);
    }

    private string Describe(Exception error) => error switch
    {
        RefusalException refusal => $"the server answered {(int)refusal.Status} {refusal.Status}"
            + (refusal.RetryAfter is { } wait ? $" and asked for a wait of {wait.TotalSeconds:0} s" : ""),
        TimeoutRejectedException => $"timed out, with no complete answer within {settings.Timeout.TotalSeconds:0.#} s",
        HttpIOException or InvalidDataException => "the download was cut short",
        _ => $"the download failed: {error.GetBaseException().Message.TrimEnd('.')}",
    };

    private sealed class RefusalException(HttpStatusCode status, TimeSpan? retryAfter) : Exception
    {
        public HttpStatusCode Status => status;

        public TimeSpan? RetryAfter => retryAfter;

        public bool MayPass => status is HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError;
    }
}

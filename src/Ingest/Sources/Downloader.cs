using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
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

    /// <summary>A server that asks for a longer wait is given up on, and the cycle fails with that wait.</summary>
    public TimeSpan LongestRetryAfter { get; init; } = TimeSpan.FromMinutes(2);
}

/// <summary>HTTP GET with a timeout, and retries that back off and obey Retry-After.</summary>
internal sealed class Downloader(
    HttpClient client,
    DownloadSettings settings,
    TimeProvider time,
    Action<string>? onRetry = null
)
{
    /// <summary>What all the pages of one source may take together, in timeouts of one attempt.</summary>
    public const int TimeoutsForAllPages = 30;

    /// <summary>
    /// It follows no redirect, which would carry tokens to any host, and unpacks nothing, which would hide a cut.
    /// </summary>
    public static HttpClient CreateClient() =>
        new(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseCookies = false,
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            }
        )
        {
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { { "User-Agent", "EpiNet" }, { "Accept-Encoding", "gzip" } },
        };

    /// <summary>Returns a test of whether a source's time for all its pages is up.</summary>
    public Func<bool> StartDeadline()
    {
        var start = time.GetTimestamp();
        return () => time.GetElapsedTime(start) > settings.Timeout * TimeoutsForAllPages;
    }

    /// <param name="source">A URL, with its headers.</param>
    /// <param name="address">That URL, or one of its pages.</param>
    /// <param name="name">For messages.</param>
    /// <param name="previous">What it gave before, which is copied if the server says that it has not changed.</param>
    /// <param name="cancellation">Ends the download at once.</param>
    public async Task<Download> DownloadAsync(
        Source source,
        Uri address,
        string name,
        KnownFile? previous,
        CancellationToken cancellation
    )
    {
        var builder = new ResiliencePipelineBuilder { TimeProvider = time };
        if (settings.Retries > 0)
        {
            builder.AddRetry(Retry(name));
        }

        try
        {
            return await builder
                .AddTimeout(settings.Timeout)
                .Build()
                .ExecuteAsync(token => AttemptAsync(source, address, name, previous, token), cancellation);
        }
        catch (Exception error) when (IsDownloadFault(error))
        {
            throw new SourceException(source.Role, $"{name}: {Describe(error)}.")
            {
                RetryAfter = (error as RefusalException)?.RetryAfter,
            };
        }
    }

    private static bool IsDownloadFault(Exception? error) =>
        error
            is RefusalException
                or HttpRequestException
                or IOException
                or InvalidDataException
                or TimeoutRejectedException;

    private RetryStrategyOptions Retry(string name) =>
        new()
        {
            MaxRetryAttempts = settings.Retries,
            Delay = settings.Backoff,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = attempt =>
                ValueTask.FromResult(
                    attempt.Outcome.Exception is RefusalException refusal
                        ? refusal.MayPass && !(refusal.RetryAfter > settings.LongestRetryAfter)
                        : IsDownloadFault(attempt.Outcome.Exception)
                ),
            DelayGenerator = attempt =>
                ValueTask.FromResult((attempt.Outcome.Exception as RefusalException)?.RetryAfter),
            OnRetry = attempt =>
            {
                onRetry?.Invoke(
                    $"{name}: {Describe(attempt.Outcome.Exception!)}; "
                        + $"trying again in {attempt.RetryDelay.TotalSeconds:0.#} s."
                );
                return default;
            },
        };

    private async ValueTask<Download> AttemptAsync(
        Source source,
        Uri address,
        string name,
        KnownFile? previous,
        CancellationToken cancellation
    )
    {
        var known = Provenance.Parse(previous?.Validator);
        using var response = await SourceRequest.SendAsync(client, source, address, name, known, cancellation);
        var answered = response.RequestMessage!.RequestUri!;
        if (response.StatusCode == HttpStatusCode.NotModified && known?.ConditionFor(answered) is not null)
        {
            if (await previous!.TryCopyAsync(cancellation) is not { } unchanged)
            {
                return await AttemptAsync(source, address, name, previous: null, cancellation);
            }

            unchanged.Validator = previous.Validator;
            return new Download(unchanged, answered, response.Headers);
        }

        if (response.StatusCode != HttpStatusCode.OK)
        {
            var wait = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - time.GetUtcNow();
            throw new RefusalException(response.StatusCode, wait > TimeSpan.Zero ? wait : null);
        }

        var file = await BodyAsync(source.Role, name, response.Content, cancellation);
        file.Validator = Provenance.Of(source, response).ToString();
        return new Download(file, answered, response.Headers);
    }

    private static async Task<SourceFile> BodyAsync(
        string role,
        string name,
        HttpContent content,
        CancellationToken cancellation
    )
    {
        if (content.Headers.ContentLength > Limits.Bytes)
        {
            throw new SourceException(role, $"{name}: {Limits.TooLarge}.");
        }

        await using var body = await content.ReadAsStreamAsync(cancellation);
        var file = await SourceFile.CopyAsync(name, body, cancellation);
        if (content.Headers.ContentEncoding.Count == 0 || !Gzip.Holds(file))
        {
            return file;
        }

        using (file)
        {
            await using var unpacked = Gzip.Fault(file) is not { } cause
                ? new GZipStream(file.Open(), CompressionMode.Decompress)
                : throw (
                    cause == Limits.TooLarge
                        ? new SourceException(role, $"{name}: {cause}.")
                        : new InvalidDataException()
                );
            return await SourceFile.CopyAsync(name, unpacked, cancellation);
        }
    }

    private string Describe(Exception error) =>
        error switch
        {
            RefusalException refusal => $"the server answered {(int)refusal.Status} {refusal.Status}"
                + (refusal.RetryAfter is { } wait ? $" and asked for a wait of {wait.TotalSeconds:0} s" : ""),
            TimeoutRejectedException =>
                $"timed out, with no complete answer within {settings.Timeout.TotalSeconds:0.#} s",
            HttpIOException or InvalidDataException => "the download was cut short",

            // Other messages can quote the host or the server's own words, and either may hold a secret.
            _ when error.GetBaseException() is SocketException socket =>
                $"the download failed: {new SocketException((int)socket.SocketErrorCode).Message}",
            HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
                "the download failed: no secure connection. Check the server's certificate",
            HttpRequestException { HttpRequestError: HttpRequestError.ResponseEnded } => "the download was cut short",
            _ => "the download failed "
                + $"({(error as HttpRequestException)?.HttpRequestError.ToString() ?? error.GetType().Name})",
        };

    private sealed class RefusalException(HttpStatusCode status, TimeSpan? retryAfter) : Exception
    {
        public HttpStatusCode Status => status;

        public TimeSpan? RetryAfter => retryAfter;

        public bool MayPass =>
            status
                is HttpStatusCode.RequestTimeout
                    or HttpStatusCode.TooManyRequests
                    or >= HttpStatusCode.InternalServerError;
    }
}

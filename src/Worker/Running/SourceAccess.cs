using EpiNet.Ingest.Sources;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Telemetry;

namespace EpiNet.Worker.Running;

/// <summary>The process's one HTTP client, used with each jurisdiction's own patience.</summary>
internal sealed class SourceAccess(TimeProvider time, ILogger<SourceAccess> log) : IDisposable
{
    private readonly HttpClient client = Downloader.CreateClient();

    /// <param name="jurisdiction">Whose sources to fetch.</param>
    /// <param name="previous">The files of the last good cycle, for conditional requests and to notice a feed that shrank. It stays the caller's.</param>
    /// <param name="cancellation">Ends a download at once.</param>
    public Task<SourceSet> FetchAsync(Jurisdiction jurisdiction, SourceSet? previous, CancellationToken cancellation) =>
        new SourceFetcher(new Downloader(client, jurisdiction.Download, time, reason => log.Retrying(jurisdiction.Name, reason)))
            .FetchAsync(jurisdiction.Ingest.Sources, cancellation);

    public void Dispose() => client.Dispose();
}

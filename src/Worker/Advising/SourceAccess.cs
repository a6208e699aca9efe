using EpiNet.Ingest.Sources;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Logging;

namespace EpiNet.Worker.Advising;

/// <summary>The process's one HTTP client, used with each jurisdiction's own patience.</summary>
internal sealed class SourceAccess(TimeProvider time, ILogger<SourceAccess> log) : IDisposable
{
    private readonly HttpClient client = Downloader.CreateClient();

    /// <param name="jurisdiction">Whose sources to fetch.</param>
    /// <param name="previous">
    /// The files of the last good cycle, for conditional requests and to notice a feed that shrank.
    /// </param>
    /// <param name="cancellation">Ends a download at once.</param>
    public async Task<SourceSet> FetchAsync(
        Jurisdiction jurisdiction,
        IReadOnlyList<KnownFile>? previous,
        CancellationToken cancellation
    )
    {
        var downloader = new Downloader(client, jurisdiction.Download, time, reason =>
            log.Retrying(jurisdiction.Name, reason)
        );
        var files = await new SourceFetcher(downloader).FetchAsync(jurisdiction.Ingest.Sources, previous, cancellation);
        files.FetchedOn = DateOnly.FromDateTime(time.GetUtcNow().UtcDateTime);
        return files;
    }

    public void Dispose() => client.Dispose();
}

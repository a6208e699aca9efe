using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Sources;

/// <summary>A source could not be fetched.</summary>
/// <param name="role">The source's place in the configuration.</param>
/// <param name="message">Names the source and the cause.</param>
internal sealed class SourceException(string role, string message) : UnusableDataException(message)
{
    public string Role { get; } = role;
}

/// <summary>Gets the bytes of sources, from disk or over HTTP.</summary>
internal sealed class SourceFetcher(Downloader downloader)
{
    /// <exception cref="SourceException">A source could not be fetched.</exception>
    public async Task<SourceSet> FetchAsync(IEnumerable<Source> sources, CancellationToken cancellation)
    {
        var set = new SourceSet();
        try
        {
            foreach (var source in sources)
            {
                if (source.IsUrl)
                {
                    set.Add(source.Role, await downloader.DownloadAsync(source, cancellation));
                    continue;
                }

                await LocalFiles.CopyAsync(source, set, cancellation);
            }

            return set;
        }
        catch
        {
            set.Dispose();
            throw;
        }
    }
}

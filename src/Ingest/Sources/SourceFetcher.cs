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
    /// <summary>Small files change size by large shares for ordinary reasons.</summary>
    private const int SmallestJudged = 512;

    /// <param name="sources">What to fetch.</param>
    /// <param name="previous">The files of the last good cycle. They stay the caller's.</param>
    /// <param name="cancellation">Ends a download at once.</param>
    /// <exception cref="SourceException">A source could not be fetched.</exception>
    public async Task<SourceSet> FetchAsync(
        IEnumerable<Source> sources,
        SourceSet? previous,
        CancellationToken cancellation
    )
    {
        var set = new SourceSet();
        try
        {
            foreach (var source in sources)
            {
                await FetchAsync(
                    source,
                    [.. previous?[source].Where(file => Provenance.Of(file)?.Identity == source.Identity) ?? []],
                    set,
                    cancellation
                );
            }

            return set;
        }
        catch
        {
            set.Dispose();
            throw;
        }
    }

    private async Task FetchAsync(
        Source source,
        IReadOnlyList<SourceFile> before,
        SourceSet into,
        CancellationToken cancellation
    )
    {
        try
        {
            if (source.IsUrl)
            {
                into.Add(
                    source.Role,
                    await downloader.DownloadAsync(source, before is [var last] ? last : null, cancellation)
                );
            }
            else
            {
                await LocalFiles.CopyAsync(source, into, cancellation);
            }
        }
        catch (UnusableDataException error) when (error is not SourceException)
        {
            throw new SourceException(source.Role, error.Message);
        }

        // File by file, since the files of a glob come and go.
        foreach (
            var (now, then) in into[source]
                .Join(before, file => file.Name, file => file.Name, (now, then) => (now, then))
        )
        {
            if (
                !source.MayShrink
                && then.Length >= SmallestJudged
                && 2 * now.Length < then.Length
                && (Gzip.Holds(then) || !Gzip.Holds(now))
            )
            {
                throw new SourceException(
                    source.Role,
                    $"{now.Name}: is much shorter than in the last good cycle ({now.Length:N0} bytes, "
                        + $"was {then.Length:N0}), so it may be cut short. "
                        + $"If that is right, set {source.Role}.may_shrink to true for one cycle."
                );
            }
        }
    }
}

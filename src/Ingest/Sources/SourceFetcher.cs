using EpiNet.Ingest.Sources.Paging;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Sources;

/// <summary>A source could not be fetched.</summary>
/// <param name="role">The source's place in the configuration.</param>
/// <param name="message">Names the source and the cause.</param>
internal sealed class SourceException(string role, string message) : UnusableDataException(message)
{
    public string Role { get; } = role;

    /// <summary>How long the server asked to be left alone, if it did.</summary>
    public TimeSpan? RetryAfter { get; init; }
}

/// <summary>Gets the bytes of sources, from disk or over HTTP.</summary>
internal sealed class SourceFetcher(Downloader downloader)
{
    /// <summary>Small files change size by large shares for ordinary reasons.</summary>
    private const int SmallestJudged = 512;

    /// <param name="sources">What to fetch.</param>
    /// <param name="previous">The files of the last good cycle.</param>
    /// <param name="cancellation">Ends a download at once.</param>
    /// <exception cref="SourceException">A source could not be fetched.</exception>
    public async Task<SourceSet> FetchAsync(
        IEnumerable<Source> sources,
        IReadOnlyList<KnownFile>? previous,
        CancellationToken cancellation
    )
    {
        var set = new SourceSet();
        try
        {
            foreach (var source in sources)
            {
                var before = previous?.Where(file =>
                    file.Role == source.Role && Provenance.Parse(file.Validator)?.Identity == source.Identity
                );
                await FetchAsync(source, [.. before ?? []], set, cancellation);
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
        IReadOnlyList<KnownFile> before,
        SourceSet into,
        CancellationToken cancellation
    )
    {
        try
        {
            if (source.IsUrl && !Uri.TryCreate(source.Location, UriKind.Absolute, out _))
            {
                throw new SourceException(source.Role, $"{source.Name}: is not a valid URL.");
            }

            if (source.IsUrl)
            {
                await new PageWalk(downloader, source, into, cancellation).FetchAsync(
                    before is [var last] ? last : null
                );
            }
            else
            {
                await LocalFiles.CopyAsync(source, into, cancellation);
                Completeness.Require(source, into[source]);
            }
        }
        catch (UnusableDataException error) when (error is not SourceException)
        {
            throw new SourceException(source.Role, error.Message);
        }

        if (!source.MayShrink && before.Count > 0)
        {
            await RefuseShrunkenAsync(source, into[source], before, cancellation);
        }
    }

    private static bool IsMarkup(SourceFile file)
    {
        using var text = new StreamReader(file.Open());
        var opening = new char[256];
        return opening.AsSpan(0, text.ReadBlock(opening)).TrimStart().StartsWith('<');
    }

    /// <summary>A URL's pages count together. A glob goes file by file, since its files come and go.</summary>
    private static async Task RefuseShrunkenAsync(
        Source source,
        IReadOnlyList<SourceFile> files,
        IReadOnlyList<KnownFile> before,
        CancellationToken cancellation
    )
    {
        var pairs = source.IsUrl
            ? [(source.Name, files[0], files.Sum(file => file.Length), before[0], before.Sum(file => file.Length))]
            : files.Join(
                before,
                file => file.Name,
                file => file.Name,
                (now, then) => (now.Name, now, now.Length, then, then.Length)
            );
        foreach (var (name, now, length, then, was) in pairs)
        {
            if (was < SmallestJudged || 2 * length >= was)
            {
                continue;
            }

            if (IsMarkup(now))
            {
                throw new SourceException(
                    source.Role,
                    $"{name}: is a web page of {length:N0} bytes in place of the data. The publisher may be down."
                );
            }

            using var old = Gzip.Holds(now) ? await then.TryCopyAsync(cancellation) : null;
            var isNewlyCompressed = Gzip.Holds(now) && (old is null || !Gzip.Holds(old));
            if (!isNewlyCompressed)
            {
                throw new SourceException(
                    source.Role,
                    $"{name}: is much shorter than in the last good cycle ({length:N0} bytes, "
                        + $"was {was:N0}), so it may be cut short. "
                        + $"If that is right, set {source.Role}.may_shrink to true for one cycle."
                );
            }
        }
    }
}

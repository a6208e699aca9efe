namespace EpiNet.Ingest.Sources;

/// <summary>
/// The bytes of every source of one configuration: all that a cycle reads, whether just fetched or stored long ago.
/// </summary>
internal sealed class SourceSet : IDisposable
{
    /// <summary>Of all files together, which must not fill memory however small each is.</summary>
    private const long InMemoryUpTo = 16 << 20;

    private readonly List<(string Role, SourceFile File)> files = [];
    private long length;

    /// <summary>One for all the small files beyond that, since a process may have only so many open.</summary>
    private FileStream? overflow;

    /// <summary>
    /// The UTC date of the fetch, against which dates in the future are judged. Null turns that check off.
    /// </summary>
    public DateOnly? FetchedOn { get; set; }

    /// <summary>In the order in which they were added.</summary>
    public IReadOnlyList<(string Role, SourceFile File)> Files => files;

    public IReadOnlyList<SourceFile> this[Source source] =>
        [.. files.Where(entry => entry.Role == source.Role).Select(entry => entry.File)];

    /// <summary>The set disposes of the file.</summary>
    public void Add(string role, SourceFile file)
    {
        files.Add((role, file));
        length += file.Length;
        if (length > InMemoryUpTo)
        {
            file.MoveInto(overflow ??= SourceFile.TemporaryFile());
        }
    }

    public void Dispose()
    {
        files.ForEach(entry => entry.File.Dispose());
        overflow?.Dispose();
    }
}

namespace EpiNet.Ingest.Sources;

/// <summary>A file of the last good cycle. Its bytes stay where they are kept until they are asked for.</summary>
internal sealed record KnownFile(string Role, string Name, long Length, string? Validator, Func<Stream> Open)
{
    /// <summary>Null if the bytes are lost or damaged, which must not stand in the way of a new cycle.</summary>
    public async Task<SourceFile?> TryCopyAsync(CancellationToken cancellation)
    {
        try
        {
            await using var bytes = Open();
            return await SourceFile.CopyAsync(Name, bytes, cancellation);
        }
        catch (IOException)
        {
            return null;
        }
    }
}

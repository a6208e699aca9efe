using System.Buffers;
using System.Security.Cryptography;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Sources;

/// <summary>
/// A private copy of one file's bytes, so that what is hashed, read and stored is the same even if the original changes
/// meanwhile. Large ones wait in a temporary file that has no name, so a crash leaves nothing behind.
/// </summary>
internal sealed class SourceFile : IDisposable
{
    private const int InMemoryUpTo = 4 << 20;

    private Stream content;

    private SourceFile(string name, Stream content, string sha256)
    {
        Name = name;
        this.content = content;
        Sha256 = sha256;
        Length = content.Length;
    }

    /// <summary>
    /// For messages and published files: free of secrets, and of folders that the configuration does not name.
    /// </summary>
    public string Name { get; set; }

    /// <summary>In lower-case hexadecimal.</summary>
    public string Sha256 { get; }

    public long Length { get; }

    /// <summary>
    /// Where the file came from, and what a conditional request needs. Opaque to everything but fetching, and free of
    /// secrets.
    /// </summary>
    public string? Validator { get; set; }

    public static SourceFile FromBytes(string name, byte[] bytes) =>
        new(name, new MemoryStream(bytes, writable: false), Convert.ToHexStringLower(SHA256.HashData(bytes)));

    public static async Task<SourceFile> CopyAsync(string name, Stream original, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var buffer = MemoryPool<byte>.Shared.Rent(1 << 16);
        Stream copy = new MemoryStream();
        try
        {
            for (int read; (read = await original.ReadAsync(buffer.Memory, cancellation)) > 0; )
            {
                if (copy.Length + read > Limits.Bytes)
                {
                    throw new UnusableDataException($"{name}: {Limits.TooLarge}.");
                }

                if (copy is MemoryStream small && small.Length + read > InMemoryUpTo)
                {
                    copy = TemporaryFile();
                    small.WriteTo(copy);
                }

                hash.AppendData(buffer.Memory.Span[..read]);
                copy.Write(buffer.Memory.Span[..read]);
            }

            return new SourceFile(name, copy, Convert.ToHexStringLower(hash.GetHashAndReset()));
        }
        catch
        {
            await copy.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// The bytes from their start. The stream stays this object's: do not dispose it, and use it from one place at a
    /// time.
    /// </summary>
    public Stream Rewind()
    {
        content.Position = 0;
        return content;
    }

    /// <summary>A stream of the caller's own, which other readers do not disturb.</summary>
    public Stream Open(byte[]? followedBy = null) => new ContentView(content, Length, followedBy ?? []);

    /// <summary>If the bytes are in memory, moves them to the end of a file that stays the caller's.</summary>
    public void MoveInto(FileStream shared)
    {
        if (content is not MemoryStream small)
        {
            return;
        }

        lock (shared)
        {
            var start = shared.Seek(0, SeekOrigin.End);
            small.WriteTo(shared);
            content = new ContentView(shared, Length, []) { Start = start };
        }
    }

    public void Dispose() => content.Dispose();

    public static FileStream TemporaryFile()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
        return file;
    }
}

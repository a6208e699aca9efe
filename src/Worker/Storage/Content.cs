using System.Buffers;
using System.IO.Compression;
using System.Security.Cryptography;

namespace EpiNet.Worker.Storage;

/// <summary>
/// Bytes on their way into the store, in chunks that are compressed one by one, so that no file has to fit in memory.
/// </summary>
/// <param name="Sha256">Of the plain bytes, in lower-case hexadecimal.</param>
/// <param name="Length">Of the plain bytes.</param>
/// <param name="Chunks">
/// Not looked at if the store has these bytes already. Each is valid until the next is asked for.
/// </param>
internal sealed record Content(string Sha256, long Length, IEnumerable<ArraySegment<byte>> Chunks)
{
    public const int ChunkSize = 1 << 20;

    /// <summary>
    /// Brotli's fastest. The next level saves a sixth of the space and takes twice as long.
    /// </summary>
    private const int Quality = 0;

    private static readonly int MostCompressed = BrotliEncoder.GetMaxCompressedLength(ChunkSize);

    public static Content Of(byte[] bytes) =>
        Of(Convert.ToHexStringLower(SHA256.HashData(bytes)), bytes.Length, () => new MemoryStream(bytes));

    public static Content Of(string sha256, long length, Func<Stream> rewind) => new(sha256, length, Compress(rewind));

    /// <summary>Hashes and compresses, and meanwhile makes sure that the file is on the disk.</summary>
    public static Content OfFile(string path, Spool spool, CancellationToken cancellation)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        var handle = file.SafeFileHandle;
        var flushing = Task.Run(() => RandomAccess.FlushToDisk(handle), cancellation);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var room = MemoryPool<byte>.Shared.Rent(MostCompressed);
        var chunks = new List<(long, int)>();
        foreach (var plain in Pieces(file))
        {
            cancellation.ThrowIfCancellationRequested();
            hash.AppendData(plain.Span);
            chunks.Add(spool.Add(Compress(plain.Span, room.Memory.Span)));
        }

        flushing.GetAwaiter().GetResult();
        return new Content(Convert.ToHexStringLower(hash.GetHashAndReset()), file.Position, spool.Read(chunks));
    }

    public static string HashOf(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    private static IEnumerable<ArraySegment<byte>> Compress(Func<Stream> rewind)
    {
        using var room = MemoryPool<byte>.Shared.Rent(MostCompressed);
        foreach (var plain in Pieces(rewind()))
        {
            yield return Compress(plain.Span, room.Memory.Span).ToArray();
        }
    }

    /// <summary>Each is valid until the next is asked for.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Pieces(Stream stream)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(ChunkSize);
        var piece = buffer.Memory[..ChunkSize];
        while (stream.ReadAtLeast(piece.Span, ChunkSize, throwOnEndOfStream: false) is > 0 and var read)
        {
            yield return piece[..read];
        }
    }

    private static Span<byte> Compress(ReadOnlySpan<byte> plain, Span<byte> room) =>
        BrotliEncoder.TryCompress(plain, room, out var written, Quality, window: 20)
            ? room[..written]
            : throw new InvalidOperationException("Brotli overran its own bound.");
}

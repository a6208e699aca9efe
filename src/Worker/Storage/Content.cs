using System.Buffers;
using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace EpiNet.Worker.Storage;

/// <summary>
/// Bytes on their way into the store, in chunks that are compressed one by one, so that no file has to fit in memory.
/// </summary>
/// <param name="Sha256">Of the plain bytes, in lower-case hexadecimal.</param>
/// <param name="Length">Of the plain bytes.</param>
/// <param name="Chunks">Not looked at if the store has these bytes already.</param>
internal sealed record Content(string Sha256, long Length, IEnumerable<byte[]> Chunks)
{
    public const int ChunkSize = 1 << 20;

    /// <summary>
    /// Brotli's faster end: a county-scale revision is 140 MB, and higher levels would take longer than its cycle.
    /// </summary>
    private const int Quality = 0;

    public static Content Of(byte[] bytes) =>
        Of(Convert.ToHexStringLower(SHA256.HashData(bytes)), bytes.Length, () => new MemoryStream(bytes));

    public static Content Of(string sha256, long length, Func<Stream> rewind) => new(sha256, length, Compress(rewind));

    /// <summary>Hashes and compresses on every core, and meanwhile makes sure that the file is on the disk.</summary>
    public static Content OfFile(string path)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        var length = RandomAccess.GetLength(file);
        var chunks = new byte[(length + ChunkSize - 1) / ChunkSize][];
        var hash = "";
        try
        {
            Parallel.Invoke(
                () => RandomAccess.FlushToDisk(file),
                () => hash = HashOf(path),
                () => Parallel.For(0, chunks.Length, i => chunks[i] = Compress(file, i))
            );
        }
        catch (AggregateException errors)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(errors.Flatten().InnerExceptions[0]);
        }

        return new Content(hash, length, chunks);
    }

    public static string HashOf(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    private static IEnumerable<byte[]> Compress(Func<Stream> rewind)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(ChunkSize);
        var stream = rewind();
        while (
            stream.ReadAtLeast(buffer.Memory.Span[..ChunkSize], ChunkSize, throwOnEndOfStream: false)
                is > 0
                    and var read
        )
        {
            yield return Compress(buffer.Memory.Span[..read]);
        }
    }

    private static byte[] Compress(SafeFileHandle file, long position)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(ChunkSize);
        var filled = 0;
        while (
            filled < ChunkSize
            && RandomAccess.Read(file, buffer.Memory.Span[filled..ChunkSize], (position * ChunkSize) + filled)
                is > 0
                    and var read
        )
        {
            filled += read;
        }

        return Compress(buffer.Memory.Span[..filled]);
    }

    private static byte[] Compress(ReadOnlySpan<byte> plain)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(plain.Length));
        return BrotliEncoder.TryCompress(plain, buffer.Memory.Span, out var written, Quality, window: 20)
            ? buffer.Memory[..written].ToArray()
            : throw new InvalidOperationException("Brotli overran its own bound.");
    }
}

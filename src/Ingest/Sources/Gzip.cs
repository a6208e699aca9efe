using System.IO.Compression;

namespace EpiNet.Ingest.Sources;

/// <summary>Checks compressed bytes before anything reads them.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "\0the end of every member\0"u8;

    public static bool Holds(SourceFile file)
    {
        using var stream = file.Open();
        return stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
    }

    /// <summary>
    /// Null if the file is whole and within the limit. <see cref="GZipStream"/> ends quietly where a cut file does, so
    /// one more member is read after the file's own: its text comes out only if they were complete.
    /// </summary>
    public static string? Fault(SourceFile file)
    {
        using var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Fastest))
        {
            packer.Write(EndMark);
        }

        using var unpacked = new GZipStream(file.Open(followedBy: member.ToArray()), CompressionMode.Decompress);
        var buffer = new byte[1 << 16];
        var tail = EndMark.Length;
        var length = 0L;
        try
        {
            for (int read; (read = unpacked.Read(buffer.AsSpan(tail))) > 0; buffer.AsSpan(read, tail).CopyTo(buffer))
            {
                if ((length += read) > Limits.Bytes + tail)
                {
                    return Limits.TooLarge;
                }
            }
        }
        catch (InvalidDataException)
        {
            buffer[1] = 0;
        }

        return buffer.AsSpan().StartsWith(EndMark) ? null : "the gzip data are cut short or damaged";
    }
}

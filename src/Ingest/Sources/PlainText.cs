using System.IO.Compression;
using System.Text;

namespace EpiNet.Ingest.Sources;

/// <summary>A file's text, for the checks that come before it is read as a table.</summary>
internal static class PlainText
{
    /// <summary>False for an archive, a workbook or broken gzip, which are their readers' to judge.</summary>
    public static bool IsReadable(SourceFile file) => Gzip.Holds(file) ? Gzip.Fault(file) is null : !IsArchive(file);

    public static bool IsPacked(SourceFile file) => Gzip.Holds(file) || IsArchive(file);

    /// <summary>Unpacked, without a byte-order mark, and with UTF-16 or UTF-32 turned into UTF-8.</summary>
    public static Stream Open(SourceFile file)
    {
        var (encoding, mark) = Mark(file);
        var stream = Unpacked(file);
        stream.ReadExactly(new byte[mark]);
        return encoding is null ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    /// <summary>The first character that is no space, or NUL.</summary>
    public static char Opening(SourceFile file) =>
        Encoding.Latin1.GetString(Sample(Open(file), 512)).TrimStart().FirstOrDefault();

    public static bool HasMark(SourceFile file) => Mark(file).Length > 0;

    private static bool IsArchive(SourceFile file) =>
        Start(file) is [(byte)'P', (byte)'K', 3 or 5, ..] or [0xD0, 0xCF, ..];

    private static (Encoding? Encoding, int Length) Mark(SourceFile file) =>
        Start(file) switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (null, 0),
        };

    private static byte[] Start(SourceFile file) => Sample(Unpacked(file), 4);

    private static Stream Unpacked(SourceFile file) =>
        Gzip.Holds(file) ? new GZipStream(file.Open(), CompressionMode.Decompress) : file.Open();

    private static byte[] Sample(Stream stream, int length)
    {
        using (stream)
        {
            try
            {
                var sample = new byte[length];
                return sample[..stream.ReadAtLeast(sample, length, throwOnEndOfStream: false)];
            }
            catch (InvalidDataException)
            {
                return [];
            }
        }
    }
}

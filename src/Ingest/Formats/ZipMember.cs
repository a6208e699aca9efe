using System.IO.Compression;
using System.IO.Enumeration;
using System.IO.Hashing;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Formats;

/// <summary>The one file to read in a zip archive.</summary>
internal sealed record ZipMember(Func<Stream> Open)
{
    private static readonly string[] DataEndings =
    [
        ".csv",
        ".tsv",
        ".json",
        ".jsonl",
        ".ndjson",
        ".xlsx",
        ".xls",
        ".parquet",
    ];

    /// <summary>Null if the archive is a workbook.</summary>
    /// <param name="name">The archive's, for messages.</param>
    /// <param name="open">Its bytes.</param>
    /// <param name="pattern">The configured <c>member</c>.</param>
    /// <exception cref="UnusableDataException">
    /// It is not clear which file is meant, or that file is not whole.
    /// </exception>
    public static ZipMember? In(string name, Func<Stream> open, string? pattern)
    {
        try
        {
            using var archive = new ZipArchive(open());
            if (
                archive.Entries.Any(entry =>
                    entry.FullName.StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                return null;
            }

            var entry = Chosen(name, [.. archive.Entries.Where(IsFile)], pattern);
            Verify($"{name}: '{Shown(entry)}'", entry);
            var index = archive.Entries.IndexOf(entry);
            return new ZipMember(() => new ZipArchive(open()).Entries[index].Open());
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new UnusableDataException(
                $"{name}: not a readable zip archive or workbook. It may be cut short, damaged or packed by "
                    + "another method than deflate.",
                error
            );
        }
    }

    /// <summary>Leaves out folders, and what operating systems add by themselves.</summary>
    private static bool IsFile(ZipArchiveEntry entry) =>
        entry.Name is [not ('.' or '~'), ..] && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static ZipArchiveEntry Chosen(string name, List<ZipArchiveEntry> files, string? pattern)
    {
        if (files.Exists(entry => entry.FullName == "mimetype"))
        {
            throw new UnusableDataException($"{name}: is an OpenDocument file. Save it as xlsx or CSV.");
        }

        var fitting =
            pattern is not null ? files.FindAll(entry => Fits(entry.FullName) || Fits(entry.Name))
            : files.Count == 1 ? files
            : files.FindAll(entry => DataEndings.Contains(Path.GetExtension(entry.Name).ToLowerInvariant()));
        if (fitting is [var only])
        {
            return only;
        }

        var names = Warning.Listing((fitting.Count > 0 ? fitting : files).Select(entry => $"'{Shown(entry)}'"));
        throw new UnusableDataException(
            files.Count == 0 ? $"{name}: the zip archive is empty."
            : pattern is not null && fitting.Count == 0 ? $"{name}: has no member '{pattern}', only {names}."
            : $"{name}: holds {names}. Set 'member' to the one to read."
        );

        bool Fits(string text) => FileSystemName.MatchesSimpleExpression(pattern, text);
    }

    private static string Shown(ZipArchiveEntry entry) =>
        string.Concat(entry.FullName.Take(80).Where(letter => !char.IsControl(letter)));

    /// <summary>
    /// An entry is never inflated beyond the length that it declares, so that length bounds the work.
    /// </summary>
    private static void Verify(string place, ZipArchiveEntry entry)
    {
        if (entry.Length > Limits.Bytes || entry.IsEncrypted)
        {
            throw new UnusableDataException(
                $"{place} {(entry.IsEncrypted ? "is protected by a password" : Limits.TooLarge)}."
            );
        }

        var checksum = new Crc32();
        using var content = entry.Open();
        checksum.Append(content);
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new UnusableDataException($"{place} does not match its checksum. The archive is damaged.");
        }
    }
}

using System.Globalization;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary>Reads dates in one format for a whole file, so that 01/02 is never January in one row and February in the next.</summary>
internal static class DateColumn
{
    private static readonly string[] Formats = ["yyyy-M-d", "yyyy/M/d", "yyyyMMdd", "d.M.yyyy", "d-M-yyyy", "M-d-yyyy", "d/M/yyyy", "M/d/yyyy", "d/M/yy", "M/d/yy"];

    /// <summary>The date of each distinct text in a column.</summary>
    public static Dictionary<string, DateOnly> Read(Sources.SourceFile file, string header, string? format)
    {
        using var table = new Table(file);
        var column = table.Require(header);
        var texts = new HashSet<string>();
        string[] candidates = format is null ? Formats : [format];
        while (table.Next())
        {
            if (texts.Add(table.Text(column)))
            {
                candidates = [.. candidates.Where(candidate => Parse(table.Text(column), candidate) is not null)];
            }

            if (candidates.Length == 0)
            {
                throw table.Fault(column, format is null ? "is not a date in the format of the rows before it" : $"is not a date in the format {format}");
            }
        }

        return Settle(file.Name, texts, candidates);
    }

    /// <summary>The headers that are dates, as in a file with a column a day.</summary>
    public static Dictionary<string, DateOnly> InHeaders(Table table, string? format)
    {
        string[] candidates = format is null ? Formats : [format];
        var texts = table.Headers.Where(header => candidates.Any(candidate => Parse(header, candidate) is not null)).ToHashSet();
        candidates = [.. candidates.Where(candidate => texts.All(text => Parse(text, candidate) is not null))];
        return texts.Count > 0 && candidates.Length > 0
            ? Settle(table.Name, texts, candidates)
            : throw new UnusableDataException($"{table.Name}: the header has no dates in one format, which the wide layout needs.");
    }

    private static Dictionary<string, DateOnly> Settle(string name, HashSet<string> texts, string[] candidates) =>
        texts.FirstOrDefault(text => candidates.Any(other => Parse(text, other) != Parse(text, candidates[0]))) is { } open
            ? throw new UnusableDataException($"{name}: '{open}' could be {string.Join(" or ", candidates)}. Set date_format to say which.")
            : texts.ToDictionary(text => text, text => Parse(text, candidates[0])!.Value);

    /// <summary>A time of day is ignored: the date is the publisher's own.</summary>
    private static DateOnly? Parse(string text, string format) =>
        DateTimeOffset.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
        || DateTimeOffset.TryParseExact(text.Split(' ', 'T')[0], format, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out moment)
            ? DateOnly.FromDateTime(moment.DateTime)
            : null;
}

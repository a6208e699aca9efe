using EpiNet.Ingest.Formats;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary>Where in a file the table is, below any titles.</summary>
/// <param name="File">Its name.</param>
/// <param name="Sheet">The sheet that holds it.</param>
/// <param name="RowsAbove">How many rows come before the header.</param>
/// <param name="Headers">Trimmed. None if the sheet is empty.</param>
/// <param name="HasData">Whether any row follows the header.</param>
/// <param name="Matches">How many of the expected headers it has.</param>
/// <param name="Expected">Those headers, folded.</param>
internal sealed record TableStart(
    string File,
    Sheet Sheet,
    int RowsAbove,
    string[] Headers,
    bool HasData,
    int Matches,
    HashSet<string> Expected
)
{
    private const int RowsSearched = 50;
    private const int EmptyRowsSearched = 10_000;

    public static TableStart Find(SourceFile file, TableFormat format, IEnumerable<string> expected)
    {
        var all = Sheet.In(file, format);
        var keys = expected.Select(Spelling.Fold).ToHashSet();
        var sheets = all.Where(sheet =>
            format.Sheet is null
            || sheet.Name == ""
            || sheet.Name.Equals(format.Sheet, StringComparison.OrdinalIgnoreCase)
        );
        var starts = sheets
            .Select(sheet => In(file.Name, sheet, keys))
            .OrderByDescending(start => (start.Matches, start.HasData))
            .ToList();
        return starts switch
        {
            [] => throw new UnusableDataException($"{file.Name}: has no sheet '{format.Sheet}', only {Names(all)}."),
            [{ Matches: > 0 } best, { HasData: true } rival, ..] when rival.Matches == best.Matches =>
                throw new UnusableDataException(
                    $"{file.Name}: {Names([best.Sheet, rival.Sheet])} both have the columns. "
                        + "Set 'sheet' to say which to read."
                ),
            _ => starts[0],
        };
    }

    /// <summary>
    /// The text of a file that is no table is not quoted: a server's error message may repeat a token.
    /// </summary>
    public UnusableDataException Missing(string header) =>
        new(
            Headers.Length == 0 ? $"{File}: the file is empty."
            : Headers.Length < 2 || !HasData
                ? $"{File}: is not a table with a column '{header}' and rows. "
                    + "It may be a server's error message, or cut short."
            : $"{File}: the header has no column '{header}'.{Suggestion(header)}"
        );

    private string Suggestion(string header) =>
        Headers
            .Where(other => other != "" && !Expected.Contains(Spelling.Fold(other)) && !DateText.Of(other, null).IsDate)
            .ToList()
            is { Count: > 0 } unused
            ? $" The nearest is '{Table.Shortened(Spelling.Nearest(header, unused))}'."
            : "";

    private static string Names(IEnumerable<Sheet> sheets) =>
        Warning.Listing(sheets.Select(sheet => $"'{sheet.Name}'"));

    /// <summary>
    /// The first row with the most of the expected headers; without any, the first of the fullest rows.
    /// </summary>
    private static TableStart In(string name, Sheet sheet, HashSet<string> keys)
    {
        using var rows = sheet.Open();
        var best = new TableStart(name, sheet, 0, [], false, 0, keys);
        var bestFilled = 0;
        for (int row = 0, searched = 0; searched < RowsSearched && row < EmptyRowsSearched && rows.Read(); row++)
        {
            if (rows.Count > Limits.Columns)
            {
                throw new UnusableDataException(
                    $"{name}, {rows.Place}: more than the limit of {Limits.Columns:N0} columns."
                );
            }

            string[] cells =
            [
                .. Enumerable
                    .Range(0, rows.Count)
                    .Select(column => TextEncodings.Decode(rows.Cell(column)).TrimStart('\uFEFF')),
            ];
            var filled = cells.Count(cell => cell != "");
            if (filled == 0)
            {
                continue;
            }

            // A column of row numbers has no header.
            var matches =
                filled < 2 ? 0 : cells.Where(cell => cell != "").Select(Spelling.Fold).Distinct().Count(keys.Contains);
            filled += cells[0] == "" && filled > 1 ? 1 : 0;
            var isBetter =
                matches > best.Matches
                || (matches == best.Matches && filled > (matches == 0 ? bestFilled : 2 * bestFilled));
            if (isBetter)
            {
                best = new TableStart(name, sheet, row, cells, false, matches, keys);
                bestFilled = filled;
            }
            else
            {
                best = best with { HasData = true };
            }

            // Once an expected header is in hand, only the next few rows can better it.
            searched += best.Matches > 0 ? 5 : 1;
        }

        return best;
    }
}

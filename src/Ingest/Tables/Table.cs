using System.Text;
using System.Text.Unicode;
using EpiNet.Ingest.Formats;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary>
/// One pass over the data rows of a file in any format. Every fault is reported with its file, line and column.
/// </summary>
internal sealed class Table : IDisposable
{
    private const int LongestQuotation = 80;

    private readonly Rows rows;
    private readonly NumberColumns numbers;
    private readonly string[] keys;
    private readonly byte[] firstHeader;
    private readonly int named;
    private int? width;

    /// <param name="file">Stays the caller's.</param>
    /// <param name="format">What the configuration says of it.</param>
    /// <param name="expected">Headers that tell the header from titles, and the right sheet from others.</param>
    public Table(SourceFile file, TableFormat? format = null, params IEnumerable<string> expected)
        : this(TableStart.Find(file, format ?? new(), expected), format ?? new()) { }

    private Table(TableStart start, TableFormat format)
    {
        Start = start;
        Format = format;
        rows = start.Sheet.Open();
        keys = [.. start.Headers.Select(Spelling.Fold)];
        named = Array.FindLastIndex(start.Headers, header => header != "") + 1;
        numbers = new NumberColumns(this);
        firstHeader = Encoding.UTF8.GetBytes(start.Headers.FirstOrDefault(""));
        for (var row = 0; row <= start.RowsAbove && rows.Read(); row++) { }
    }

    public string Name => Start.File;

    public TableStart Start { get; }

    public TableFormat Format { get; }

    public IReadOnlyList<string> Headers => Start.Headers;

    /// <summary>Whether the file is text that ends in a digit, as one does that was cut inside a number.</summary>
    public bool EndsInDigit => Start.Sheet.EndsInDigit;

    public char? Separator => rows.Separator;

    /// <summary>The file, and the current row's place in it.</summary>
    public string Place => $"{Name}, {rows.Place}";

    /// <summary>Another pass from the first row, which leaves this one where it is.</summary>
    public Table Again() => new(Start, Format);

    /// <summary>Passes over empty rows, footnotes and repeated headers.</summary>
    public bool Next()
    {
        while (rows.Read())
        {
            if (
                FilledFrom(1)
                    ? rows.Cell(0).SequenceEqual(firstHeader) && IsHeader()
                    : rows.Count == 0 || IsNote(rows.Cell(0))
            )
            {
                continue;
            }

            // Cells beyond the header must be empty, and the same in every row: one extra may be half of an unquoted
            // 1,234.
            width ??= rows.Count >= named && !FilledFrom(Headers.Count) ? rows.Count : Headers.Count;
            return rows.Count == width && !FilledFrom(Headers.Count)
                ? true
                : throw Fault(
                    rows.Count < width
                        ? $"the row has {rows.Count} cell(s) where {width} are expected. The file may be cut short"
                        : $"the row has {rows.Count} cells for a header of {Headers.Count}. "
                            + "A cell that holds the separator needs quotes"
                );
        }

        return false;
    }

    /// <summary>By its exact header, or else whatever the case, accents, spaces and punctuation.</summary>
    public int? Find(string header)
    {
        var key = Spelling.Fold(header);
        var found = Enumerable.Range(0, named).Where(column => keys[column] == key).ToList();
        return (found.Count > 1 ? found.FindAll(column => Headers[column] == header) : found) switch
        {
            [] when found.Count == 0 => null,
            [var only] => only,
            _ => throw new UnusableDataException($"{Name}: the header has more than one column '{header}'."),
        };
    }

    public int Require(string header) => Find(header) ?? throw Start.Missing(header);

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<byte> Bytes(int column) => rows.Cell(column);

    public string Text(int column) => TextEncodings.Decode(rows.Cell(column));

    public bool IsUtf8(int column) => Utf8.IsValid(rows.Cell(column));

    public bool IsStoredAsNumber(int column) => rows.IsNumber(column);

    /// <summary>Null for a blank cell, NA and the like.</summary>
    public double? Number(int? column) => column is { } index ? numbers.Read(index, isCount: false) : null;

    /// <summary>A number that must be there and pass a check.</summary>
    public double Number(int column, Func<double, bool> isValid, string expectation) =>
        Number(column) is { } value && isValid(value) ? value : throw Fault(column, $"is not {expectation}");

    /// <summary>
    /// Like <see cref="Number(int?)"/> for a number of people, in which 1.234 is more likely a thousand than a
    /// fraction. A count that is merged over several rows belongs to the first.
    /// </summary>
    public double? Count(int column) => rows.IsCopy(column) ? null : numbers.Read(column, isCount: true);

    public UnusableDataException Fault(int column, string cause) =>
        Fault($"column '{Shortened(Headers[column])}': '{Shortened(Text(column))}' {cause}");

    public UnusableDataException Fault(string cause) => new($"{Place}: {cause}.");

    public void Dispose() => rows.Dispose();

    /// <summary>A file's text as it may stand in a message: short, and on one line.</summary>
    public static string Shortened(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Take(LongestQuotation)
                .Select(rune => Rune.IsControl(rune) ? Rune.ReplacementChar : rune)
        ) + (text.EnumerateRunes().Skip(LongestQuotation).Any() ? "..." : "");

    /// <summary>
    /// A row's only cell is a remark if it reads like one. Anything else may be what is left of a cut row.
    /// </summary>
    private static bool IsNote(ReadOnlySpan<byte> cell) =>
        cell is [] or [0x1A] or [(byte)'#' or (byte)'*', ..]
        || (!char.IsAsciiDigit((char)cell[0]) && (cell.Contains((byte)':') || cell.Count((byte)' ') >= 4))
        || TextEncodings.Decode(cell) == "";

    private bool FilledFrom(int first)
    {
        for (var column = first; column < rows.Count; column++)
        {
            if (!rows.Cell(column).IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsHeader() =>
        rows.Count >= named && Enumerable.Range(0, named).All(column => Text(column) == Headers[column]);
}

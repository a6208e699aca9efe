using System.Globalization;
using System.IO.Compression;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;
using ExcelDataReader;

namespace EpiNet.Ingest.Formats;

/// <summary>
/// One sheet of a workbook. A formula is its saved value, and a date is written as ISO. A cell that is merged down over
/// several rows stands in each.
/// </summary>
internal sealed class WorkbookRows : BufferedRows
{
    private readonly string name;
    private readonly IExcelDataReader reader;

    /// <summary>
    /// Opening a workbook parses all of it, so a reader is kept for the next pass. It holds only memory.
    /// </summary>
    private readonly Stack<IExcelDataReader> idle;

    /// <summary>By the row and column of its first cell, from 0: the last row of each merged range.</summary>
    private readonly Dictionary<(int Row, int Column), int> merges = [];

    /// <summary>By column: the value of the latest merged range, and its rows.</summary>
    private readonly Dictionary<int, (object? Value, int First, int Last)> merged = [];
    private int number;

    private WorkbookRows(string name, Func<Stream> open, int sheet, Stack<IExcelDataReader> idle)
    {
        this.name = name;
        this.idle = idle;
        reader = idle.TryPop(out var used) ? used : Open(name, open());
        Guarded(name, () =>
        {
            reader.Reset();
            return true;
        });
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            Guarded(name, reader.NextResult);
        }

        foreach (var range in reader.MergeCells?.Where(range => range.ToRow > range.FromRow) ?? [])
        {
            merges[(range.FromRow, range.FromColumn)] = range.ToRow;
        }
    }

    public override string Place => $"sheet '{reader.Name}', row {number}";

    public static IEnumerable<Sheet> Sheets(string name, Func<Stream> open, bool isZip)
    {
        if (isZip)
        {
            CheckArchive(name, open());
        }

        var reader = Open(name, open());
        var sheets = new List<Sheet>();
        var idle = new Stack<IExcelDataReader>([reader]);
        do
        {
            var index = sheets.Count;
            sheets.Add(new Sheet(reader.Name ?? "", () => new WorkbookRows(name, open, index, idle)));
        } while (sheets.Count < Sheet.Most && Guarded(name, reader.NextResult));

        return sheets;
    }

    /// <summary>The library gives a cell that holds an error, such as #N/A, as empty.</summary>
    public override bool Read() => Guarded(name, () =>
        {
            if (!reader.Read())
            {
                return false;
            }

            number++;
            StartRow(reader.FieldCount);
            for (var column = 0; column < Count; column++)
            {
                var value = ValueAt(column);
                var text = value is DateTime moment
                    ? $"{moment:yyyy-MM-dd}"
                    : Convert.ToString(value, CultureInfo.InvariantCulture);
                Set(column, text ?? "", value is double or int);
            }

            return true;
        });

    public override bool IsCopy(int column) =>
        merged.TryGetValue(column, out var range) && number - 1 > range.First && number - 1 <= range.Last;

    public override void Dispose() => idle.Push(reader);

    private object? ValueAt(int column)
    {
        if (IsCopy(column))
        {
            return merged[column].Value;
        }

        var value = reader.GetValue(column);
        if (merges.TryGetValue((number - 1, column), out var last))
        {
            merged[column] = (value, number - 1, last);
        }

        return value;
    }

    private static IExcelDataReader Open(string name, Stream content)
    {
        TextEncodings.Register();
        return Guarded(name, () => ExcelReaderFactory.CreateReader(content));
    }

    /// <summary>
    /// An entry is never inflated beyond the length that it declares, so the declared lengths bound the work.
    /// </summary>
    private static void CheckArchive(string name, Stream content)
    {
        using var archive = Guarded(name, () => new ZipArchive(content));
        var entries = Guarded(name, () => archive.Entries);
        var cause =
            !entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase))
                ? "holds a zip archive inside another archive. Unpack one of the two"
            : entries.Sum(entry => (double)entry.Length) > Limits.Bytes ? Limits.TooLarge
            : entries.Any(entry =>
                entry.Length > Limits.WorkbookTextBytes
                && !entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
            )
                ? $"holds more than the limit of {Limits.WorkbookTextBytes >> 20} MiB of texts or styles"
            : null;
        if (cause is not null)
        {
            throw new UnusableDataException($"{name}: {cause}.");
        }
    }

    /// <summary>The library reports a damaged workbook with whatever exception its parsing happens to meet.</summary>
    private static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (OutOfMemoryException or UnusableDataException))
        {
            throw new UnusableDataException(
                $"{name}: not a readable workbook. It may be cut short, damaged or protected by a password.",
                error
            );
        }
    }
}

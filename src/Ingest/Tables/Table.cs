using System.Globalization;
using CsvHelper;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary>One pass over a delimited file with a header. Every fault is reported with its file, line and column.</summary>
internal sealed class Table : IDisposable
{
    private static readonly CsvReaderOptions Options = new()
    {
        MalformedData = CsvMalformedDataHandling.Throw,
        FieldCountMismatch = CsvFieldCountHandling.Throw,
        TrackLineNumbers = true,
        TrimWhitespace = true,
        TrimInsideQuotes = true,
        PoolStrings = true,
    };

    private readonly CsvReader reader;

    public Table(SourceFile file)
    {
        Name = file.Name;
        reader = CsvReader.Create(file.Rewind(), Options, leaveOpen: true);
        Headers = Guarded(() => reader.Headers.ToArray());
    }

    public string Name { get; }

    public IReadOnlyList<string> Headers { get; }

    public bool Next() => Guarded(reader.Read);

    public int? Find(string header) => Headers.Index().Where(column => column.Item.Equals(header, StringComparison.OrdinalIgnoreCase)).ToList() switch
    {
        [] => null,
        [var only] => only.Index,
        _ => throw new UnusableDataException($"{Name}: the header has more than one column '{header}'."),
    };

    public int Require(string header) => Find(header) ?? throw new UnusableDataException(Headers.Count == 0
        ? $"{Name}: the file is empty."
        : $"{Name}: the header has no column '{header}'. The nearest is '{Spelling.Nearest(header, Headers)}'.");

    public string Text(int column) => reader.GetString(column);

    /// <summary>Null for a blank cell or NA.</summary>
    public double? Number(int? column)
    {
        if (column is not { } index || reader.IsEmpty(index) || reader.GetSpan(index).SequenceEqual("NA"u8))
        {
            return null;
        }

        return double.TryParse(reader.GetSpan(index), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw Fault(index, "is not a number");
    }

    /// <summary>A number that must be there and pass a check.</summary>
    public double Number(int column, Func<double, bool> isValid, string expectation) =>
        Number(column) is { } value && isValid(value) ? value : throw Fault(column, $"is not {expectation}");

    public UnusableDataException Fault(int column, string cause) => Fault($"column '{Headers[column]}': '{Text(column)}' {cause}");

    public UnusableDataException Fault(string cause) => new($"{Name}, line {reader.LineNumber}: {cause}.");

    public void Dispose() => reader.Dispose();

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (CsvFormatException error)
        {
            throw new UnusableDataException($"{Name}, line {error.LineNumber}: not a well-formed table. {error.Message}", error);
        }
    }
}

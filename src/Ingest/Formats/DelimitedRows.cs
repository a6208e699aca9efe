using CsvHelper;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Formats;

/// <summary>CSV, TSV and their kin.</summary>
internal sealed class DelimitedRows(string name, Stream text, char separator) : Rows
{
    private readonly CsvReader reader = CsvReader.Create(
        text,
        new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            MalformedData = CsvMalformedDataHandling.Throw,
            MaxRecordSize = Limits.LineBytes,
            TrackLineNumbers = true,
            TrimWhitespace = true,
            TrimInsideQuotes = true,
            IncludeValuesInExceptions = false,
        }
    );

    public override int Count => reader.FieldCount;

    public override string Place => $"line {reader.LineNumber}";

    public override char? Separator => separator;

    private static string TooLong => $"the line is longer than the limit of {Limits.LineBytes >> 20} MiB";

    /// <summary>
    /// The one that splits the most lines into the same number of cells. Titles and decimal commas split few, or
    /// unevenly.
    /// </summary>
    public static char DetectSeparator(ReadOnlySpan<byte> start)
    {
        var best = ',';
        var bestScore = (Lines: 0, Marks: 0);
        foreach (var candidate in "\t;,|")
        {
            var linesByMarks = new Dictionary<int, int>();
            var marks = 0;
            var lines = 0;
            var quoted = false;
            for (var i = 0; i <= start.Length && lines < 200; i++)
            {
                var next = i < start.Length ? (char)start[i] : '\n';
                quoted ^= next == '"';
                marks += next == candidate && !quoted ? 1 : 0;
                if (next is '\n' or '\r' && !quoted && marks > 0)
                {
                    var score = (linesByMarks[marks] = linesByMarks.GetValueOrDefault(marks) + 1, marks);
                    if (score.CompareTo(bestScore) > 0)
                    {
                        best = candidate;
                        bestScore = score;
                    }

                    marks = 0;
                    lines = lines + 1;
                }
            }
        }

        return best;
    }

    public override ReadOnlySpan<byte> Cell(int column) => reader.GetSpan(column);

    public override bool Read()
    {
        try
        {
            // The library checks the limit only when its buffer has to grow.
            var found = reader.Read();
            return reader.RawRecord.Length <= Limits.LineBytes
                ? found
                : throw new UnusableDataException($"{name}, {Place}: {TooLong}.");
        }
        catch (CsvFormatException error)
        {
            var cause = error.Message.Contains("MaxRecordSize", StringComparison.Ordinal)
                ? $"{TooLong}, or a quote in it is never closed"
                : "a quote is misplaced or never closed. The file may be cut short";
            throw new UnusableDataException($"{name}, line {Math.Max(1, error.LineNumber)}: {cause}.", error);
        }
    }

    public override void Dispose() => reader.Dispose();
}

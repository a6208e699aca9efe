using CsvHelper;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Worker.Writing;

/// <summary>
/// A published table: UTF-8, invariant numbers, ISO dates, an empty cell for what is unknown, and text that no
/// spreadsheet runs.
/// </summary>
internal sealed class CsvFile : IDisposable
{
    private static readonly CsvWriterOptions Options = new() { NewLine = "\n", Injection = CsvInjection.Escape };

    private readonly CsvWriter writer;

    /// <param name="path">Replaced if it exists.</param>
    /// <param name="header">The columns, separated by commas.</param>
    public CsvFile(string path, string header)
        : this(File.Create(path), header) { }

    private CsvFile(Stream output) => writer = CsvWriter.Create(output, Options);

    /// <param name="output">Closed with the table.</param>
    /// <param name="header">The columns, separated by commas.</param>
    public CsvFile(Stream output, string header)
        : this(output)
    {
        Array.ForEach(header.Split(','), column => Add(column));
        End();
    }

    /// <summary>Formats the parts of a long table on every core, a few at a time, and writes them in order.</summary>
    public static void WriteInParts(string path, string header, int parts, Action<CsvFile, int> write)
    {
        const int AtOnce = 64;
        new CsvFile(path, header).Dispose();
        using var file = new FileStream(path, FileMode.Append);
        var formatted = new MemoryStream[AtOnce];
        for (var first = 0; first < parts; first += AtOnce)
        {
            var count = Math.Min(AtOnce, parts - first);
            Parallel.For(0, count, k =>
            {
                using var csv = new CsvFile(formatted[k] = new MemoryStream());
                write(csv, first + k);
            });
            foreach (var part in formatted[..count])
            {
                file.Write(part.ToArray());
            }
        }
    }

    /// <summary>A cell's text without the apostrophe that keeps a spreadsheet from running it.</summary>
    public static string Unescaped(string cell) =>
        cell is ['\'', '=' or '+' or '-' or '@' or '\t' or '\r', ..] ? cell[1..] : cell;

    public CsvFile Add(string? text)
    {
        writer.WriteField(text ?? "");
        return this;
    }

    /// <summary>With every digit, so that results can be recomputed from the files.</summary>
    public CsvFile Add(double? number)
    {
        if (number is not { } value || double.IsNaN(value))
        {
            return Add("");
        }

        // Adding zero turns -0 into 0.
        writer.WriteField(
            double.IsFinite(value)
                ? value + 0.0
                : throw new ArgumentOutOfRangeException(nameof(number), "An infinite result.")
        );
        return this;
    }

    public CsvFile Add(DateOnly? date)
    {
        if (date is not { } day)
        {
            return Add("");
        }

        writer.WriteField(day, "O");
        return this;
    }

    /// <summary>
    /// Two cells, rounded outward to five digits or whole numbers: no interval is known better, and the largest file is
    /// mostly intervals.
    /// </summary>
    public CsvFile Add(Interval? interval) => interval is { } known ? Add(known, Digits.OfEstimate) : Add("").Add("");

    /// <summary>Two cells, rounded outward.</summary>
    public CsvFile Add(Interval interval, Digits digits) =>
        Add(digits.Round(interval.Low, MidpointRounding.ToNegativeInfinity))
            .Add(digits.Round(interval.High, MidpointRounding.ToPositiveInfinity));

    public CsvFile Add(double number, Digits digits) => Add(digits.Round(number));

    public CsvFile AddRounded(double number) => Add(number, Digits.OfEstimate);

    public void End() => writer.EndRecord();

    public void Dispose() => writer.Dispose();
}

using System.Globalization;
using System.Text;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Worker.Writing;

/// <summary>
/// A published table: UTF-8, invariant numbers, ISO dates, an empty cell for what is unknown, and text that no
/// spreadsheet runs. A large network's tables have twenty million cells, so numbers go straight from their digits to
/// bytes.
/// </summary>
internal sealed class CsvFile : IDisposable
{
    private const int BufferSize = 1 << 16;

    /// <summary>In bytes: more than any number or date takes.</summary>
    private const int LongestNumber = 32;

    private readonly Stream output;
    private byte[] buffer = new byte[BufferSize];
    private int filled;
    private bool startsRow = true;

    /// <param name="path">Replaced if it exists.</param>
    /// <param name="header">The columns, separated by commas.</param>
    public CsvFile(string path, string header)
        : this(File.Create(path), header) { }

    /// <param name="output">Closed with the table.</param>
    /// <param name="header">The columns, separated by commas.</param>
    public CsvFile(Stream output, string header)
    {
        this.output = output;
        Array.ForEach(header.Split(','), column => Add(column));
        End();
    }

    /// <summary>A cell's text without the apostrophe that keeps a spreadsheet from running it.</summary>
    public static string Unescaped(string cell) =>
        cell is ['\'', var first, ..] && StartsFormula(first) ? cell[1..] : cell;

    public CsvFile Add(string? text)
    {
        var cell =
            text is null ? ""
            : IsPlain(text) ? text
            : Escaped(text);
        return Wrote(Encoding.UTF8.GetBytes(cell, NextCell(Encoding.UTF8.GetMaxByteCount(cell.Length))));
    }

    /// <summary>With every digit, so that results can be recomputed from the files.</summary>
    public CsvFile Add(double? number)
    {
        var cell = NextCell(LongestNumber);
        if (number is not { } value || double.IsNaN(value))
        {
            return this;
        }

        if (DecimalNumber.Exactly(value) is { } brief)
        {
            return Wrote(brief.Write(cell));
        }

        return double.IsFinite(value) && value.TryFormat(cell, out var length, provider: CultureInfo.InvariantCulture)
            ? Wrote(length)
            : throw new ArgumentOutOfRangeException(nameof(number), "An infinite result.");
    }

    public CsvFile Add(DateOnly? date)
    {
        var cell = NextCell(LongestNumber);
        return Wrote(date is { } day && day.TryFormat(cell, out var length, "O") ? length : 0);
    }

    /// <summary>Two cells, rounded outward to five digits or whole numbers.</summary>
    public CsvFile Add(Interval? interval) => interval is { } known ? Add(known, Digits.OfEstimate) : Add("").Add("");

    /// <summary>Two cells, rounded outward.</summary>
    public CsvFile Add(Interval interval, Digits digits) =>
        Add(interval.Low, digits, MidpointRounding.ToNegativeInfinity)
            .Add(interval.High, digits, MidpointRounding.ToPositiveInfinity);

    public CsvFile Add(double number, Digits digits, MidpointRounding direction = MidpointRounding.ToEven) =>
        digits.Round(number, direction) is { } rounded ? Wrote(rounded.Write(NextCell(LongestNumber))) : Add(number);

    public CsvFile AddRounded(double number) => Add(number, Digits.OfEstimate);

    public void End()
    {
        Reserve(1);
        buffer[filled++] = (byte)'\n';
        startsRow = true;
    }

    public void Dispose()
    {
        using (output)
        {
            Flush();
        }
    }

    private static bool StartsFormula(char first) => first is '=' or '+' or '-' or '@' or '\t' or '\r';

    private static bool NeedsQuotes(char character) => character is ',' or '"' or '\r' or '\n';

    private static bool IsPlain(string text)
    {
        foreach (var character in text)
        {
            if (NeedsQuotes(character))
            {
                return false;
            }
        }

        return text is [] || !(StartsFormula(text[0]) || text[0] == ' ' || text[^1] == ' ');
    }

    private static string Escaped(string text) =>
        $"\"{(StartsFormula(text[0]) ? "'" : "")}{text.Replace("\"", "\"\"")}\"";

    /// <summary>Room for a cell of at most this many bytes.</summary>
    private Span<byte> NextCell(int length)
    {
        Reserve(length + 1);
        if (!startsRow)
        {
            buffer[filled++] = (byte)',';
        }

        startsRow = false;
        return buffer.AsSpan(filled);
    }

    private CsvFile Wrote(int length)
    {
        filled += length;
        return this;
    }

    private void Reserve(int length)
    {
        if (filled + length > buffer.Length)
        {
            Flush();
            buffer = length > buffer.Length ? new byte[length] : buffer;
        }
    }

    private void Flush()
    {
        var length = filled;
        filled = 0;
        output.Write(buffer, 0, length);
    }
}

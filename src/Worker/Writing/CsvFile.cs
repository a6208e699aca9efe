using System.Buffers;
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

    private const int MostBytesInCharacter = 3;

    /// <summary>Two quotes and an apostrophe.</summary>
    private const int LongestEscape = 3;

    private static readonly SearchValues<char> Quoted = SearchValues.Create(",\"\r\n");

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
        text ??= "";
        var cell = NextCell((MostBytesInCharacter * text.Length) + LongestEscape);
        return Wrote(TryCopyWord(text, cell) ? text.Length : Encoding.UTF8.GetBytes(Escaped(text), cell));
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

    /// <summary>The quick way for most ids: ASCII that has none of the characters with a meaning in a cell.</summary>
    private static bool TryCopyWord(string text, Span<byte> cell)
    {
        for (var k = 0; k < text.Length; k++)
        {
            if (!char.IsAsciiLetterOrDigit(text[k]))
            {
                return false;
            }

            cell[k] = (byte)text[k];
        }

        return true;
    }

    private static string Escaped(string text)
    {
        var guard = StartsFormula(text[0]) ? "'" : "";
        var isQuoted = guard != "" || text.AsSpan().ContainsAny(Quoted);
        return isQuoted ? $"\"{guard}{text.Replace("\"", "\"\"")}\"" : text;
    }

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

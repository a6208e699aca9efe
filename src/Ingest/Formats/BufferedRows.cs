using System.Text;

namespace EpiNet.Ingest.Formats;

/// <summary>Rows of a format whose cells are not text in place, and are gathered one by one.</summary>
internal abstract class BufferedRows : Rows
{
    private (int Start, int Length, bool IsNumber)[] cells = [];
    private byte[] bytes = new byte[1024];
    private int used;
    private int count;

    public override int Count => count;

    public override ReadOnlySpan<byte> Cell(int column) =>
        bytes.AsSpan(cells[column].Start, cells[column].Length).Trim(" \t"u8);

    public override bool IsNumber(int column) => cells[column].IsNumber;

    protected void StartRow(int columns)
    {
        cells = cells.Length < columns ? new (int, int, bool)[columns] : cells;
        Array.Clear(cells, 0, columns);
        count = columns;
        used = 0;
    }

    protected void Set(int column, string text, bool isNumber = false) =>
        Set(column, Encoding.UTF8.GetBytes(text), isNumber);

    protected void Set(int column, ReadOnlySpan<byte> text, bool isNumber)
    {
        if (used + text.Length > bytes.Length)
        {
            Array.Resize(ref bytes, 2 * (used + text.Length));
        }

        text.CopyTo(bytes.AsSpan(used));
        cells[column] = (used, text.Length, isNumber);
        used += text.Length;
    }
}

using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Formats;

/// <summary>One pass over a file's rows, header and titles included, whatever its format.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The cells in the current row.</summary>
    public abstract int Count { get; }

    /// <summary>Where the current row is, such as <c>line 3</c>.</summary>
    public abstract string Place { get; }

    /// <summary>What separates cells, if the file is delimited text.</summary>
    public virtual char? Separator => null;

    /// <summary>Trimmed, and normally UTF-8. Valid until the next call.</summary>
    public abstract ReadOnlySpan<byte> Cell(int column);

    /// <summary>
    /// Whether the format itself stores the cell as a number, so that a point in it is a decimal point.
    /// </summary>
    public virtual bool IsNumber(int column) => false;

    /// <summary>Whether the cell only repeats one above it, with which it is merged.</summary>
    public virtual bool IsCopy(int column) => false;

    /// <exception cref="Pipeline.Model.UnusableDataException">The file is broken.</exception>
    public abstract bool Read();

    public abstract void Dispose();
}

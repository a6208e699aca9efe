using System.Buffers;
using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.Spectral;

/// <summary>
/// An irreducible block A seen through a positive vector w: the entries are A[i,j] w[j] / w[i]. Its row sums are the
/// Collatz-Wielandt ratios, and they are all equal when w is the Perron vector. The diagonal is kept apart.
/// </summary>
internal sealed class ScaledBlock : IDisposable
{
    /// <summary>A guess from another matrix may be far off. Bounding the exponent keeps the entries finite.</summary>
    private const double LargestExponent = 200;

    public ScaledBlock(LinkPattern pattern, double[] values, int[] members, double[] logGuess, bool transpose)
    {
        var place = pattern.Places(members);
        var room = members.Sum(i => pattern.RowStart[i + 1] - pattern.RowStart[i]);
        RowStart = new int[members.Length + 1];
        Column = ArrayPool<int>.Shared.Rent(room);
        Entry = ArrayPool<double>.Shared.Rent(room);
        Diagonal = Array.ConvertAll(members, i => values[pattern.Self(i)]);
        LogVector = Array.ConvertAll(members, i => logGuess[i]);
        for (var k = 0; k < members.Length; k++)
        {
            RowStart[k + 1] = Take(pattern, values, members[k], place, RowStart[k]);
        }

        if (transpose)
        {
            Transpose();
        }

        if (LogVector.AsSpan().ContainsAnyExcept(0) && !TryScaleToGuess())
        {
            Array.Clear(LogVector);
        }
    }

    public int[] RowStart { get; }

    /// <summary>This and <see cref="Entry"/> are borrowed, and longer than the block.</summary>
    public int[] Column { get; private set; }

    public double[] Entry { get; private set; }

    public double[] Diagonal { get; }

    public double[] LogVector { get; }

    public int Size => Diagonal.Length;

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(Column);
        ArrayPool<double>.Shared.Return(Entry);
    }

    /// <summary>
    /// The product of the entries from <paramref name="start"/> up to <paramref name="end"/> with a vector.
    /// </summary>
    public double Product(int start, int end, double[] vector) =>
        SparseRow.Times(Entry.AsSpan(start, end - start), Column.AsSpan(start, end - start), vector);

    /// <summary>Multiplies w by a positive vector and returns the new bounds on the radius.</summary>
    public Radius Rescale(double[] by)
    {
        double lower = double.PositiveInfinity;
        double upper = 0;
        double largestDiagonal = 0;
        for (var i = 0; i < Size; i++)
        {
            var sum = RescaleRow(i, by);
            LogVector[i] += Math.Log(by[i]);
            lower = Math.Min(lower, sum + Diagonal[i]);
            upper = Math.Max(upper, sum + Diagonal[i]);
            largestDiagonal = Math.Max(largestDiagonal, Diagonal[i]);
        }

        return new Radius(Math.Max(lower, largestDiagonal), upper);
    }

    private double RescaleRow(int row, double[] by)
    {
        var entries = Entry.AsSpan(RowStart[row]..RowStart[row + 1]);
        var columns = Column.AsSpan(RowStart[row], entries.Length);
        var inverse = 1 / by[row];
        var sum = 0.0;
        for (var k = 0; k < entries.Length; k++)
        {
            sum += entries[k] *= by[columns[k]] * inverse;
        }

        return sum;
    }

    /// <summary>
    /// Writes a region's links from the block's other regions at a position, and returns the next one.
    /// </summary>
    private int Take(LinkPattern pattern, double[] values, int region, int[] place, int at)
    {
        var origins = pattern.From.AsSpan(pattern.RowStart[region]..pattern.RowStart[region + 1]);
        var row = pattern.Row(values, region);
        var columns = Column;
        var entries = Entry;
        for (var k = 0; k < origins.Length; k++)
        {
            var origin = origins[k];
            if (row[k] > 0 && origin != region && place[origin] >= 0)
            {
                columns[at] = place[origin];
                entries[at++] = row[k];
            }
        }

        return at;
    }

    private void Transpose()
    {
        int[] oldStart = [.. RowStart];
        var count = oldStart[^1];
        Array.Clear(RowStart);
        foreach (var origin in Column.AsSpan(0, count))
        {
            RowStart[origin + 1]++;
        }

        for (var i = 0; i < Size; i++)
        {
            RowStart[i + 1] += RowStart[i];
        }

        var next = RowStart[..^1];
        var column = ArrayPool<int>.Shared.Rent(count);
        var entry = ArrayPool<double>.Shared.Rent(count);
        for (var i = 0; i < Size; i++)
        {
            for (var k = oldStart[i]; k < oldStart[i + 1]; k++)
            {
                var at = next[Column[k]]++;
                column[at] = i;
                entry[at] = Entry[k];
            }
        }

        Dispose();
        Column = column;
        Entry = entry;
    }

    private bool TryScaleToGuess()
    {
        var entries = Entry.AsSpan(0, RowStart[^1]);
        using var buffer = MemoryPool<double>.Shared.Rent(entries.Length);
        var scale = buffer.Memory.Span[..entries.Length];
        for (var i = 0; i < Size; i++)
        {
            for (var k = RowStart[i]; k < RowStart[i + 1]; k++)
            {
                scale[k] = LogVector[Column[k]] - LogVector[i];
                if (!(Math.Abs(scale[k]) < LargestExponent))
                {
                    return false;
                }
            }
        }

        TensorPrimitives.Exp(scale, scale);
        TensorPrimitives.Multiply(entries, scale, entries);
        return true;
    }
}

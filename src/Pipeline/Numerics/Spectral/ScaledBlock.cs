using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.Spectral;

/// <summary>
/// An irreducible block A seen through a positive vector w: the entries are A[i,j] w[j] / w[i]. Its row sums are the
/// Collatz-Wielandt ratios, and they are all equal when w is the Perron vector. The diagonal is kept apart.
/// </summary>
internal sealed class ScaledBlock
{
    private ScaledBlock(int[] rowStart, int[] column, double[] entry, double[] diagonal, double[] logVector)
    {
        RowStart = rowStart;
        Column = column;
        Entry = entry;
        Diagonal = diagonal;
        LogVector = logVector;
    }

    public int[] RowStart { get; }

    public int[] Column { get; }

    public double[] Entry { get; }

    public double[] Diagonal { get; }

    public double[] LogVector { get; }

    public int Size => Diagonal.Length;

    public static ScaledBlock Extract(
        LinkPattern pattern,
        double[] values,
        int[] members,
        double[] logGuess,
        bool transpose
    )
    {
        // A guess from another matrix may be far off. Bounding the exponent keeps the entries finite.
        const double LargestExponent = 200;
        var place = new int[pattern.RegionCount];
        Array.Fill(place, -1);
        for (var k = 0; k < members.Length; k++)
        {
            place[members[k]] = k;
        }

        var (rowOf, columnOf) = transpose ? (pattern.From, pattern.To) : (pattern.To, pattern.From);
        var links = new List<int>(members.Sum(i => pattern.RowStart[i + 1] - pattern.RowStart[i]));
        var rowStart = new int[members.Length + 1];
        var guessUsable = true;
        foreach (var region in members)
        {
            for (var link = pattern.RowStart[region]; link < pattern.RowStart[region + 1]; link++)
            {
                var origin = pattern.From[link];
                if (values[link] > 0 && origin != region && place[origin] >= 0)
                {
                    links.Add(link);
                    rowStart[place[rowOf[link]] + 1]++;
                    guessUsable &= Math.Abs(logGuess[origin] - logGuess[region]) < LargestExponent;
                }
            }
        }

        for (var k = 0; k < members.Length; k++)
        {
            rowStart[k + 1] += rowStart[k];
        }

        double[] log = guessUsable ? [.. members.Select(i => logGuess[i])] : new double[members.Length];
        var next = rowStart[..^1];
        var column = new int[links.Count];
        var entry = new double[links.Count];
        var scale = new double[links.Count];
        foreach (var link in links)
        {
            var row = place[rowOf[link]];
            var at = next[row]++;
            column[at] = place[columnOf[link]];
            entry[at] = values[link];
            scale[at] = log[column[at]] - log[row];
        }

        TensorPrimitives.Exp(scale, scale);
        TensorPrimitives.Multiply(entry, scale, entry);
        return new ScaledBlock(rowStart, column, entry, [.. members.Select(i => values[pattern.Self(i)])], log);
    }

    /// <summary>
    /// The product of the entries from <paramref name="start"/> up to <paramref name="end"/> with a vector.
    /// </summary>
    public double Product(int start, int end, double[] vector)
    {
        var entries = Entry.AsSpan(start, end - start);
        var columns = Column.AsSpan(start, entries.Length);
        double even = 0;
        double odd = 0;
        var k = 0;
        for (; k + 1 < entries.Length; k += 2)
        {
            even += entries[k] * vector[columns[k]];
            odd += entries[k + 1] * vector[columns[k + 1]];
        }

        return even + odd + (k < entries.Length ? entries[k] * vector[columns[k]] : 0);
    }

    /// <summary>Multiplies w by a positive vector and returns the new bounds on the radius.</summary>
    public Radius Rescale(double[] by)
    {
        double lower = double.PositiveInfinity;
        double upper = 0;
        double largestDiagonal = 0;
        for (var i = 0; i < Size; i++)
        {
            var entries = Entry.AsSpan(RowStart[i], RowStart[i + 1] - RowStart[i]);
            var columns = Column.AsSpan(RowStart[i], entries.Length);
            var inverse = 1 / by[i];
            var sum = 0.0;
            for (var k = 0; k < entries.Length; k++)
            {
                sum += entries[k] *= by[columns[k]] * inverse;
            }

            LogVector[i] += Math.Log(by[i]);
            lower = Math.Min(lower, sum + Diagonal[i]);
            upper = Math.Max(upper, sum + Diagonal[i]);
            largestDiagonal = Math.Max(largestDiagonal, Diagonal[i]);
        }

        return new Radius(Math.Max(lower, largestDiagonal), upper);
    }
}

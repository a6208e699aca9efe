namespace EpiNet.Pipeline.Numerics;

/// <summary>
/// Which links exist, in compressed rows: row i holds the links into region i, ordered by origin.
/// Every region has a self link. Rates, factors and costs are plain arrays indexed by link.
/// </summary>
internal sealed class LinkPattern
{
    private readonly int[] self;

    private LinkPattern(int[] rowStart, int[] from, int[] to, int[] self)
    {
        RowStart = rowStart;
        From = from;
        To = to;
        this.self = self;
    }

    /// <summary>The links into region i are those from RowStart[i] up to RowStart[i + 1].</summary>
    public int[] RowStart { get; }

    public int[] From { get; }

    public int[] To { get; }

    public int RegionCount => self.Length;

    public int LinkCount => From.Length;

    /// <summary>Repeated links collapse, and missing self links are added.</summary>
    public static LinkPattern Create(int regionCount, IEnumerable<(int From, int To)> links)
    {
        var keys = links.Select(link => ((long)link.To * regionCount) + link.From).ToList();
        for (var i = 0; i < regionCount; i++)
        {
            keys.Add(((long)i * regionCount) + i);
        }

        keys.Sort();
        var rowStart = new int[regionCount + 1];
        var self = new int[regionCount];
        var from = new List<int>(keys.Count);
        var to = new List<int>(keys.Count);
        for (var k = 0; k < keys.Count; k++)
        {
            if (k > 0 && keys[k] == keys[k - 1])
            {
                continue;
            }

            var (row, column) = Math.DivRem(keys[k], regionCount);
            if (row == column)
            {
                self[row] = from.Count;
            }

            from.Add((int)column);
            to.Add((int)row);
            rowStart[row + 1] = from.Count;
        }

        return new LinkPattern(rowStart, [.. from], [.. to], self);
    }

    public int Self(int region) => self[region];

    public bool IsSelf(int link) => From[link] == To[link];

    /// <summary>The link's index, or a negative number when there is no such link.</summary>
    public int Find(int from, int to) => Array.BinarySearch(From, RowStart[to], RowStart[to + 1] - RowStart[to], from);

    /// <summary>The link in the other direction, or a negative number.</summary>
    public int Reverse(int link) => Find(To[link], From[link]);

    /// <summary>A copy of a matrix with each row over its own divisor.</summary>
    public double[] DivideRows(double[] values, double[] divisors)
    {
        var divided = new double[values.Length];
        for (var link = 0; link < values.Length; link++)
        {
            divided[link] = values[link] / divisors[To[link]];
        }

        return divided;
    }

    /// <summary>The part of a per-link array that leads into one region.</summary>
    public Span<double> Row(double[] values, int region) =>
        values.AsSpan(RowStart[region], RowStart[region + 1] - RowStart[region]);

    public double[] Filled(double value)
    {
        var values = new double[LinkCount];
        Array.Fill(values, value);
        return values;
    }

    /// <summary>Entry <paramref name="region"/> of the product of a matrix on this pattern and a vector.</summary>
    public double RowProduct(double[] values, int region, ReadOnlySpan<double> vector)
    {
        var row = Row(values, region);
        var origins = From.AsSpan(RowStart[region], row.Length);
        var sum = 0.0;
        for (var k = 0; k < row.Length; k++)
        {
            sum += row[k] * vector[origins[k]];
        }

        return sum;
    }
}

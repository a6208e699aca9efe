using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace EpiNet.Pipeline.Numerics;

/// <summary>
/// Which links exist, in compressed rows: row i holds the links into region i, ordered by origin.
/// Every region has a self link. Rates, factors and costs are plain arrays indexed by link.
/// </summary>
internal sealed class LinkPattern
{
    private readonly int[] self;

    private LinkPattern(int[] rowStart, int[] from)
    {
        RowStart = rowStart;
        From = from;
        To = new int[from.Length];
        self = new int[rowStart.Length - 1];
        for (var i = 0; i < self.Length; i++)
        {
            To.AsSpan(rowStart[i]..rowStart[i + 1]).Fill(i);
            self[i] = Find(i, i);
        }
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
        var origins = new List<int>[regionCount];
        for (var i = 0; i < regionCount; i++)
        {
            origins[i] = [i];
        }

        foreach (var (from, to) in links)
        {
            origins[to].Add(from);
        }

        var rowStart = new int[regionCount + 1];
        for (var i = 0; i < regionCount; i++)
        {
            rowStart[i + 1] = rowStart[i] + SortDistinct(CollectionsMarshal.AsSpan(origins[i]));
        }

        var all = new int[rowStart[^1]];
        for (var i = 0; i < regionCount; i++)
        {
            origins[i].CopyTo(0, all, rowStart[i], rowStart[i + 1] - rowStart[i]);
        }

        return new LinkPattern(rowStart, all);
    }

    /// <summary>The network of some regions, and for each of its links the index that it has here.</summary>
    /// <param name="regions">Ascending.</param>
    /// <param name="without">Links to leave out. No self link is among them.</param>
    public (LinkPattern Part, int[] Links) Among(int[] regions, IReadOnlySet<int> without)
    {
        var place = Places(regions);
        var rowStart = new int[regions.Length + 1];
        var links = new int[LinkCount];
        var from = new int[LinkCount];
        var count = 0;
        foreach (var i in regions)
        {
            for (var link = RowStart[i]; link < RowStart[i + 1]; link++)
            {
                if (place[From[link]] >= 0 && (without.Count == 0 || !without.Contains(link)))
                {
                    links[count] = link;
                    from[count++] = place[From[link]];
                }
            }

            rowStart[place[i] + 1] = count;
        }

        Array.Resize(ref links, count);
        Array.Resize(ref from, count);
        return (new LinkPattern(rowStart, from), links);
    }

    /// <summary>By region: where it stands among the given ones, or -1.</summary>
    public int[] Places(int[] regions)
    {
        var place = new int[RegionCount];
        Array.Fill(place, -1);
        for (var k = 0; k < regions.Length; k++)
        {
            place[regions[k]] = k;
        }

        return place;
    }

    public int Self(int region) => self[region];

    public bool IsSelf(int link) => From[link] == To[link];

    /// <summary>All but the self links, in order.</summary>
    public IEnumerable<int> Between() => Enumerable.Range(0, LinkCount).Where(link => !IsSelf(link));

    /// <summary>The link's index, or a negative number when there is no such link.</summary>
    public int Find(int from, int to) => Array.BinarySearch(From, RowStart[to], RowStart[to + 1] - RowStart[to], from);

    /// <summary>The link in the other direction, or a negative number.</summary>
    public int Reverse(int link) => Find(To[link], From[link]);

    /// <summary>Divides each row of a matrix by its own divisor, in place, and returns the matrix.</summary>
    public double[] DivideRows(double[] values, double[] divisors)
    {
        for (var i = 0; i < RegionCount; i++)
        {
            TensorPrimitives.Divide(Row(values, i), divisors[i], Row(values, i));
        }

        return values;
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
        return SparseRow.Times(row, From.AsSpan(RowStart[region], row.Length), vector);
    }

    /// <summary>Moves the distinct values to the front, in order, and returns how many they are.</summary>
    private static int SortDistinct(Span<int> values)
    {
        values.Sort();
        var count = 1;
        foreach (var value in values)
        {
            if (value != values[count - 1])
            {
                values[count++] = value;
            }
        }

        return count;
    }
}

using System.Diagnostics.CodeAnalysis;
using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Tables;

/// <summary>What each distinct cell was found to mean, looked up by its bytes so that a row costs no string.</summary>
internal sealed class CellCache<T>
{
    /// <summary>Time stamps can differ in every row.</summary>
    private const int Most = 4 * Limits.Regions;

    private readonly Dictionary<byte[], T>.AlternateLookup<ReadOnlySpan<byte>> known = new Dictionary<byte[], T>(
        new SameBytes()
    ).GetAlternateLookup<ReadOnlySpan<byte>>();

    private (byte[] Cell, T Meaning)? last;

    public bool TryGet(ReadOnlySpan<byte> cell, [MaybeNullWhen(false)] out T meaning)
    {
        // Files are sorted by date or by region, so one of the two mostly repeats the row before.
        if (last is { } before && cell.SequenceEqual(before.Cell))
        {
            meaning = before.Meaning;
            return true;
        }

        if (!known.TryGetValue(cell, out var key, out meaning))
        {
            return false;
        }

        last = (key, meaning);
        return true;
    }

    public T Add(ReadOnlySpan<byte> cell, T meaning)
    {
        if (known.Dictionary.Count == Most)
        {
            known.Dictionary.Clear();
        }

        if (cell.Length <= 256)
        {
            known.TryAdd(cell, meaning);
        }

        return meaning;
    }

    private sealed class SameBytes : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();

        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }
    }
}

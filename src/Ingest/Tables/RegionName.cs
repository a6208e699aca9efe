namespace EpiNet.Ingest.Tables;

/// <summary>
/// One of the names that feed a region. Rows under the same name repeat each other; rows under different names add up.
/// </summary>
/// <param name="Region">The region's index.</param>
/// <param name="Number">
/// Unique among all names. A region's id and its name share the region's index, and aliases come after those.
/// </param>
internal readonly record struct RegionName(int Region, int Number)
{
    /// <summary>
    /// One number for an ordered pair. The odd multiplier keeps the hashes of its two halves from cancelling.
    /// </summary>
    public long PairWith(RegionName other) => (Number * 2_654_435_761L) + other.Number;
}

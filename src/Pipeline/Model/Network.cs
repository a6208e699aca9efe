using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Model;

/// <summary>What the mixing between regions rests on, from best to worst.</summary>
internal enum MixingSource
{
    Trips,
    Gravity,
    Population,
}

/// <summary>The regions and who meets whom.</summary>
/// <param name="Regions">Every array indexed by region follows this order.</param>
/// <param name="Links">Symmetric: where there is a link, there is one back.</param>
/// <param name="Mixing">
/// By link: the share of the destination's contacts that are with the origin. Each row adds up to 1.
/// </param>
/// <param name="Trips">By link: trips a day, both directions together. Null unless they were given.</param>
/// <param name="Source">Where the mixing comes from.</param>
internal sealed record Network(
    IReadOnlyList<Region> Regions,
    LinkPattern Links,
    double[] Mixing,
    double[]? Trips,
    MixingSource Source
)
{
    public int RegionCount => Regions.Count;
}

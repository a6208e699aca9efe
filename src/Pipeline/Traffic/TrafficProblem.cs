using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Traffic;

/// <summary>A region of Preciado and Zargham's model. Rates are per day.</summary>
/// <param name="Population">Above 0.</param>
/// <param name="LocalRate">Of infection within the region.</param>
/// <param name="TravelRate">Of infection by a traveller.</param>
/// <param name="Recovery">The recovery rate.</param>
internal readonly record struct TrafficRegion(double Population, double LocalRate, double TravelRate, double Recovery);

/// <summary>An undirected link and its unrestricted trips a day.</summary>
internal readonly record struct Corridor(int From, int To, double Traffic);

/// <summary>Preciado and Zargham (IV.1): keep as much traffic as lets infections decay at a given daily rate.</summary>
internal sealed record TrafficProblem(
    IReadOnlyList<TrafficRegion> Regions,
    IReadOnlyList<Corridor> Corridors,
    double Decay
)
{
    /// <summary>The daily growth that a region can take in from travel. Lemma 3 needs it above zero.</summary>
    public double Margin(int region) => Regions[region].Recovery - Regions[region].LocalRate - Decay;

    /// <summary>Growth in the region for each trip.</summary>
    public double Exposure(int region) => Regions[region].TravelRate / Regions[region].Population;

    /// <summary>Both directions of every corridor.</summary>
    public LinkPattern Pattern() =>
        LinkPattern.Create(
            Regions.Count,
            Corridors.SelectMany(corridor => new[] { (corridor.From, corridor.To), (corridor.To, corridor.From) })
        );

    /// <summary>The negated largest eigenvalue of (III.1).</summary>
    public double DecayUnder(double[] traffic)
    {
        var links = Pattern();
        var shift = Regions.Max(region => region.Recovery);
        var matrix = new double[links.LinkCount];
        foreach (var (i, region) in Regions.Index())
        {
            matrix[links.Self(i)] = shift + region.LocalRate - region.Recovery;
        }

        foreach (var (corridor, trips) in Corridors.Zip(traffic))
        {
            matrix[links.Find(corridor.From, corridor.To)] = Exposure(corridor.To) * trips;
            matrix[links.Find(corridor.To, corridor.From)] = Exposure(corridor.From) * trips;
        }

        return shift - Perron.Radius(links, matrix);
    }
}

/// <summary>An answer to a <see cref="TrafficProblem"/>.</summary>
/// <param name="Status">When infeasible, all traffic is stopped, and that is not enough.</param>
/// <param name="Traffic">Trips a day allowed, by corridor.</param>
/// <param name="Cost">The sum of -log(allowed / unrestricted). Null when infeasible.</param>
/// <param name="Decay">Recomputed from the answer.</param>
/// <param name="Failing">The regions that miss the decay even alone.</param>
internal sealed record TrafficResult(
    SolverStatus Status,
    double[] Traffic,
    double? Cost,
    double Decay,
    IReadOnlyList<int> Failing
);

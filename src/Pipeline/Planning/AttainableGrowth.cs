using System.Numerics.Tensors;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Planning;

/// <summary>How low each region's growth can go.</summary>
/// <param name="links">The network.</param>
/// <param name="strictest">The growth matrix under the strictest measures allowed.</param>
internal sealed class AttainableGrowth(LinkPattern links, double[] strictest)
{
    /// <summary>Leaves a solver an interior.</summary>
    private const double Room = 1e-6;

    /// <summary>By region: its row's sum, which is a limit that it can always meet.</summary>
    public double[] OwnLimits { get; } =
    [
        .. Enumerable
            .Range(0, links.RegionCount)
            .Select(i => TensorPrimitives.Sum<double>(links.Row(strictest, i)) * (1 + Room)),
    ];

    /// <summary>
    /// The regions that cannot be brought to the limit: those that fail alone, and then any that fail together.
    /// </summary>
    public int[] Beyond(double limit)
    {
        var regions = Enumerable.Range(0, links.RegionCount);
        var alone = regions.Where(i => strictest[links.Self(i)] > limit).ToHashSet();
        var matrix = links.DivideRows([.. strictest], Limits(limit, alone));
        var components = StrongComponents.Of(links, matrix);
        var radii = Perron.RadiiNearOne(links, matrix, components);
        return
        [
            .. regions.Where(i => alone.Contains(i) || (radii[components.ComponentOf[i]] > 1 && OwnLimits[i] > limit)),
        ];
    }

    /// <summary>By region: the limit, or its own where it is beyond that.</summary>
    public double[] Limits(double limit, IEnumerable<int> beyond)
    {
        double[] limits = [.. OwnLimits.Select(_ => limit)];
        foreach (var i in beyond)
        {
            limits[i] = OwnLimits[i];
        }

        return limits;
    }
}

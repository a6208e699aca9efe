using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Planning;

/// <summary>The measures advised.</summary>
internal sealed record Plan
{
    /// <summary>By link: 1 is no restriction, 0 is closed.</summary>
    public required double[] Factors { get; init; }

    /// <summary>The unrestricted rates with the plan applied.</summary>
    public required Rates Rates { get; init; }

    /// <summary>By region: whether it is above the trigger incidence, and so part of the problem.</summary>
    public required bool[] InScope { get; init; }

    /// <summary>The regions that stay above the growth limit under their strictest measures.</summary>
    public required IReadOnlyList<int> Unreachable { get; init; }

    public required LinkRanking Ranking { get; init; }

    /// <summary>The links that the plan closes.</summary>
    public required IReadOnlyList<int> Closed { get; init; }

    public required double MaxGrowth { get; init; }

    /// <summary>Recomputed from the plan, on the regions in scope. Null if there are none.</summary>
    public required double? GrowthInScope { get; init; }

    public required double Cost { get; init; }

    public required SolverStatus Status { get; init; }

    public required double Gap { get; init; }

    public required int Iterations { get; init; }

    /// <summary>Near the logarithm of the Perron vector under the plan.</summary>
    public required double[] LogVector { get; init; }

    public bool GoalMet => !(GrowthInScope > MaxGrowth * (1 + Allocator.GrowthTolerance));

    /// <summary>The mean factor on the links into a region from others, each weighing its contacts.</summary>
    public double TravelFactor(Network network, int region)
    {
        double kept = 0, total = 0;
        for (var link = network.Links.RowStart[region]; link < network.Links.RowStart[region + 1]; link++)
        {
            var contacts = network.Links.IsSelf(link) ? 0 : network.Mixing[link];
            (kept, total) = (kept + (contacts * Factors[link]), total + contacts);
        }

        return total > 0 ? kept / total : 1;
    }
}

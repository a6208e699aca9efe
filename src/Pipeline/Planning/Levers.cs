using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Planning;

/// <summary>What the policy allows, as an allocation problem on the regions in scope, and the way back to the whole network.</summary>
internal sealed class Levers
{
    /// <summary>A recovery rate of 1 would make its cost undefined.</summary>
    private const double FastestRecovery = 0.99;

    private readonly Rates unrestricted;
    private readonly int[] links;

    public Levers(Network network, Rates unrestricted, double[] susceptible, bool[] inScope, IReadOnlyList<int> closed, PolicySettings policy)
    {
        this.unrestricted = unrestricted;
        var all = network.Links;
        Regions = [.. Enumerable.Range(0, all.RegionCount).Where(i => inScope[i])];
        var place = new int[all.RegionCount];
        for (var k = 0; k < Regions.Length; k++)
        {
            place[Regions[k]] = k;
        }

        // Both patterns are in order of destination, then origin, so the kept links line up.
        var shut = closed.ToHashSet();
        links = [.. Enumerable.Range(0, all.LinkCount).Where(link => inScope[all.From[link]] && inScope[all.To[link]] && !shut.Contains(link))];
        var people = network.Regions.Sum(region => region.Population);
        Problem = new AllocationProblem(
            LinkPattern.Create(Regions.Length, links.Select(link => (place[all.From[link]], place[all.To[link]]))),
            [.. Regions.Select(i => susceptible[i])],
            [.. links.Select(link => new Lever(
                unrestricted.Contact[link] * (all.IsSelf(link) ? policy.ContactFloor : policy.TravelFloor),
                unrestricted.Contact[link],
                Weight(network, link, people, policy)))],
            [.. Regions.Select(i => new Lever(
                unrestricted.Recovery[i],
                Math.Max(unrestricted.Recovery[i], Math.Min(FastestRecovery, unrestricted.Recovery[i] * (1 + policy.RecoveryBoost))),
                policy.CostWeights == CostWeights.Uniform ? 1 : network.Regions[i].Population / people))]);
    }

    public AllocationProblem Problem { get; }

    /// <summary>By region of the problem: its index in the whole network.</summary>
    public int[] Regions { get; }

    /// <summary>The cost of a link at its floor, and of closing it.</summary>
    public static double Weight(Network network, int link, double people, PolicySettings policy) =>
        policy.CostWeights == CostWeights.Uniform ? 1 : network.Mixing[link] * network.Regions[network.Links.To[link]].Population / people;

    /// <summary>By link of the whole network. Links outside the problem are left at 1.</summary>
    public double[] Factors(Rates answer)
    {
        var factors = unrestricted.Links.Filled(1);
        for (var k = 0; k < links.Length; k++)
        {
            // Twelve digits, so that a floor of 0.3 reads as 0.3 and not as the quotient of two rounded rates.
            factors[links[k]] = Problem.Contact[k].Max > 0 ? Math.Round(answer.Contact[k] / Problem.Contact[k].Max, 12) : 1;
        }

        return factors;
    }

    /// <summary>Values by region of the problem, laid over values by region of the whole network.</summary>
    public double[] Over(double[] whole, double[]? own)
    {
        double[] result = [.. whole];
        for (var k = 0; own is not null && k < Regions.Length; k++)
        {
            result[Regions[k]] = own[k];
        }

        return result;
    }
}

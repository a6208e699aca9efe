using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>A policy's floors, weights and protections, resolved for each link and region of a network.</summary>
internal sealed class PolicyLevers
{
    /// <summary>A recovery rate of 1 would make its cost undefined.</summary>
    private const double FastestRecovery = 0.99;

    private readonly double[] recoveryWeight;
    private readonly double recoveryBoost;
    private readonly double[] closureCost;

    /// <exception cref="UnknownRegionException">The policy names a region that the network does not have.</exception>
    public PolicyLevers(Network network, PolicySettings policy)
    {
        var links = network.Links;
        var regions = network.Regions;
        var own = new RegionPolicy?[regions.Count];
        foreach (var entry in policy.Regions)
        {
            own[entry.Region.In(regions)] = entry;
        }

        var people = regions.Sum(region => region.Population);
        var uniform = policy.CostWeights == CostWeights.Uniform;
        recoveryWeight =
        [
            .. regions.Select((region, i) => (own[i]?.Weight ?? 1) * (uniform ? 1 : region.Population / people)),
        ];
        recoveryBoost = policy.RecoveryBoost;
        Factors = new Lever[links.LinkCount];
        closureCost = new double[links.LinkCount];
        for (var link = 0; link < links.LinkCount; link++)
        {
            var to = links.To[link];
            var contactFloor = own[to]?.ContactFloor ?? policy.ContactFloor;
            var floor = links.IsSelf(link) ? contactFloor : own[to]?.TravelFloor ?? policy.TravelFloor;
            var weight = recoveryWeight[to] * (uniform ? 1 : network.Mixing[link]);
            if (uniform || links.IsSelf(link))
            {
                Factors[link] = new Lever(floor, 1, weight);
                closureCost[link] = weight;
                continue;
            }

            // The travel floor is a bound and no price: that comes from the contacts at home.
            var price = policy.TravelCost * weight / Loss(PricedFloor(contactFloor, policy));
            Factors[link] = new Lever(floor, 1, price * Loss(floor));
            closureCost[link] = price * Loss(Math.Min(floor, PolicySettings.DefaultTravelFloor));
        }

        var kept = policy.KeepOpen.Select(pair => (From: pair.From?.In(regions), To: pair.To?.In(regions))).ToHashSet();
        KeptOpen =
            kept.Count == 0
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, links.LinkCount)
                        .Where(link =>
                            kept.Contains((links.From[link], links.To[link]))
                            || kept.Contains((links.From[link], null))
                            || kept.Contains((null, links.To[link]))
                        ),
                ];
    }

    /// <summary>By link: the range of its factor, and its weight.</summary>
    public Lever[] Factors { get; }

    /// <summary>The links that may never be closed.</summary>
    public HashSet<int> KeptOpen { get; }

    public Lever Recovery(int region, double unrestricted) =>
        new(
            unrestricted,
            Math.Max(unrestricted, Math.Min(FastestRecovery, unrestricted * (1 + recoveryBoost))),
            recoveryWeight[region]
        );

    /// <summary>A closed link costs no less than one at its floor.</summary>
    public double Cost(int link, double factor) =>
        factor == 0 ? closureCost[link] : Factors[link].CostAt(Math.Max(factor, Factors[link].Min));

    /// <summary>For measures that others chose: a cut below the floor costs more, and a rise earns nothing.</summary>
    public double CostOfAny(double factor, int link) =>
        factor == 0 ? closureCost[link] : Factors[link].CostAt(Math.Min(1, factor));

    public double ContactCost(double[] factors)
    {
        var cost = 0.0;
        for (var link = 0; link < factors.Length; link++)
        {
            cost += Cost(link, factors[link]);
        }

        return cost;
    }

    public double RecoveryCost(double[] unrestricted, double[] planned) =>
        planned.Select((rate, i) => Recovery(i, unrestricted[i]).Complement.CostAt(Sir.StillInfected(rate))).Sum();

    /// <summary>What a factor costs at a price of 1.</summary>
    private static double Loss(double factor) => (1 / factor) - 1;

    /// <summary>Contacts that may not be cut have no price, so the nearest floor that has one stands in.</summary>
    private static double PricedFloor(double own, PolicySettings policy) =>
        own < 1 ? own
        : policy.ContactFloor < 1 ? policy.ContactFloor
        : PolicySettings.DefaultContactFloor;
}

using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// Chooses a tier for each region. Tiers are numbered from the mildest. A region's row of the growth matrix depends on
/// its own measures alone, and growth is at most the largest row sum, so each region can first choose by itself. The
/// eigensolver then finds those that must tighten for a neighbour's sake, and those that their quieter neighbours allow
/// to ease.
/// </summary>
internal sealed class Ladder
{
    /// <summary>
    /// For a region that is under the trigger and held at nothing, where the ladder has no tier with a factor of 1.
    /// </summary>
    private const int NoTier = -1;

    /// <summary>In links visited by eigensolves.</summary>
    private const double Work = 4e6;

    /// <summary>A radius this far above 1 is the eigensolver's error on a row that is exactly at its limit.</summary>
    private const double Rounding = 1e-9;

    private readonly Situation situation;
    private readonly PolicyLevers levers;
    private readonly PolicySettings policy;

    /// <summary>
    /// By region: the mildest tier that a hold allows, the strictest that its floor allows, and the last advice's.
    /// </summary>
    private readonly (int Mildest, int Strictest, int Earlier)[] range;

    public Ladder(Situation situation, PolicyLevers levers, PolicySettings policy)
    {
        this.situation = situation;
        this.levers = levers;
        this.policy = policy;
        var links = situation.Network.Links;
        range =
        [
            .. Regions.Select(i =>
            {
                var least = situation.InScope[i] || policy.Tiers[0].Factor == 1 ? 0 : NoTier;
                var strictest = Math.Max(
                    least,
                    policy.Tiers.Count(tier => tier.Factor >= levers.Factor(links.Self(i)).Min) - 1
                );
                int AtMost(double factor) =>
                    factor >= 1
                        ? least
                        : Math.Clamp(policy.Tiers.Count(tier => tier.Factor > factor), least, strictest);
                return (
                    AtMost(Holds.Ceiling(situation, policy, i)),
                    strictest,
                    AtMost(situation.Earlier?.Regions[i]?.Factor ?? 1)
                );
            }),
        ];
    }

    private IEnumerable<int> Regions => Enumerable.Range(0, situation.Network.RegionCount);

    private LinkPattern Links => situation.Network.Links;

    /// <summary>
    /// The tiers and recovery rates that meet the limit, and the regions that miss it even at their strictest.
    /// </summary>
    public Measures MinCost(double limit)
    {
        Choice[] strictest = [.. Regions.Select(i => new Choice(range[i].Strictest, Recovery(i).Max))];
        var attainable = new AttainableGrowth(Links, Growth(strictest));
        var beyond = attainable.Beyond(limit);
        var limits = attainable.Limits(limit, beyond);
        Choice[] choices =
        [
            .. Regions.Select(i =>
                situation.InScope[i]
                    ? Cheapest(i, limit) ?? strictest[i]
                    : new Choice(range[i].Mildest, Recovery(i).Min)
            ),
        ];
        Tighten(choices, strictest, limits);
        Ease(choices, limits, Regions.Where(i => situation.InScope[i]).Except(beyond));
        return Read(choices, beyond);
    }

    /// <summary>
    /// The tiers for the lowest limit that the budget affords. Recovery has a budget of its own, and stays as in the
    /// optimum.
    /// </summary>
    public Measures MinGrowth(double budget, Optimum optimum)
    {
        var tooLow = 0.0;
        var affordable = 1 + Regions.Max(i => Transmission(i, NoTier));
        for (var round = 0; round < 50; round++)
        {
            var limit = (tooLow + affordable) / 2;
            if (Regions.Sum(i => Cost(i, Mildest(i, limit))) <= budget)
            {
                affordable = limit;
            }
            else
            {
                tooLow = limit;
            }
        }

        return Read(
            [.. Regions.Select(i => new Choice(Mildest(i, affordable), optimum.Recovery[i]))],
            optimum.Unreachable
        );

        int Mildest(int i, double limit) =>
            Tiers(i)
                .FirstOrDefault(
                    tier => !situation.InScope[i] || Sir.Growth(Transmission(i, tier), optimum.Recovery[i]) <= limit,
                    range[i].Strictest
                );
    }

    /// <summary>
    /// Each tier with the recovery rate that brings the region's row to the limit. Null if none does.
    /// </summary>
    private Choice? Cheapest(int region, double limit)
    {
        var recovery = Recovery(region);
        return Tiers(region)
            .Select(tier => new Choice(
                tier,
                Math.Max(recovery.Min, Sir.RecoveryFor(limit, Transmission(region, tier)))
            ))
            .Where(choice => choice.Recovery <= recovery.Max)
            .MinBy(choice =>
                Cost(region, choice.Tier) + recovery.Complement.CostAt(Sir.StillInfected(choice.Recovery))
            );
    }

    /// <summary>
    /// A row that stays above the limit may still be offset by quieter neighbours. Those on which growth depends most
    /// go one step stricter, twice as many each round.
    /// </summary>
    private void Tighten(Choice[] choices, Choice[] strictest, double[] limits)
    {
        for (var count = 1; ; count = Math.Min(2 * count, choices.Length))
        {
            var matrix = Links.DivideRows(Growth(choices), limits);
            var components = StrongComponents.Of(Links, matrix);
            var right = Perron.Right(Links, matrix, components);
            var loose = Regions
                .Where(i => right.Radii[components.ComponentOf[i]] > 1 + Rounding && choices[i] != strictest[i])
                .ToList();
            if (loose.Count == 0)
            {
                return;
            }

            var left = Perron.Left(Links, matrix, components);
            foreach (var i in loose.OrderByDescending(i => left.Log[i] + right.Log[i]).Take(count))
            {
                choices[i] =
                    choices[i].Tier < strictest[i].Tier ? choices[i] with { Tier = choices[i].Tier + 1 } : strictest[i];
            }
        }
    }

    /// <summary>The largest saving first.</summary>
    private void Ease(Choice[] choices, double[] limits, IEnumerable<int> regions)
    {
        var evaluations = Work / Links.LinkCount;
        var restricted = regions.Where(i => choices[i].Tier > range[i].Mildest);
        foreach (
            var i in restricted.OrderByDescending(i => Cost(i, choices[i].Tier) - Cost(i, choices[i].Tier - 1)).ToList()
        )
        {
            while (choices[i].Tier > range[i].Mildest && Passes(i, choices[i].Tier - 1))
            {
                choices[i] = choices[i] with { Tier = choices[i].Tier - 1 };
            }
        }

        bool Passes(int region, int tier)
        {
            if (
                Sir.Growth(Transmission(region, tier, selfOnly: true), choices[region].Recovery) >= limits[region]
                || evaluations-- <= 0
            )
            {
                return false;
            }

            Choice[] trial = [.. choices];
            trial[region] = trial[region] with { Tier = tier };
            return Perron.Radius(Links, Links.DivideRows(Growth(trial), limits)) <= 1 + Rounding;
        }
    }

    private Measures Read(Choice[] choices, IReadOnlyList<int> unreachable) =>
        new(
            [.. Links.To.Select((to, link) => Factor(link, choices[to].Tier))],
            [.. choices.Select(choice => choice.Recovery)],
            unreachable
        )
        {
            Tiers = [.. choices.Select(choice => choice.Tier == NoTier ? null : policy.Tiers[choice.Tier])],
        };

    private IEnumerable<int> Tiers(int region) =>
        Enumerable.Range(range[region].Mildest, range[region].Strictest - range[region].Mildest + 1);

    private Lever Recovery(int region) => levers.Recovery(region, situation.Unrestricted.Recovery[region]);

    /// <summary>No link goes below its floor.</summary>
    private double Factor(int link, int tier) =>
        tier == NoTier ? 1 : Math.Max(policy.Tiers[tier].Factor, levers.Factor(link).Min);

    /// <summary>
    /// Easing from the last advice must pass with rates this much higher than fitted. Tightening never waits.
    /// </summary>
    private double Margin(int region, int tier) => tier < range[region].Earlier ? 1 + policy.Hysteresis : 1;

    /// <summary>What infections add to the region's row, with its margin.</summary>
    private double Transmission(int region, int tier, bool selfOnly = false)
    {
        var sum = 0.0;
        for (var link = Links.RowStart[region]; link < Links.RowStart[region + 1]; link++)
        {
            sum +=
                Links.IsSelf(link) || (!selfOnly && situation.InScope[Links.From[link]])
                    ? situation.Unrestricted.Contact[link] * Factor(link, tier)
                    : 0;
        }

        return situation.Susceptible[region] * sum * Margin(region, tier);
    }

    private double Cost(int region, int tier) =>
        Enumerable
            .Range(Links.RowStart[region], Links.RowStart[region + 1] - Links.RowStart[region])
            .Sum(link => levers.Cost(link, Factor(link, tier)));

    /// <summary>With each region's margin.</summary>
    private double[] Growth(Choice[] choices)
    {
        var rates = situation.Unrestricted.Times([
            .. Links.To.Select((to, link) => Factor(link, choices[to].Tier) * Margin(to, choices[to].Tier)),
        ]);
        return situation.ScopedGrowth(rates with { Recovery = [.. choices.Select(choice => choice.Recovery)] });
    }

    /// <summary>One region's measures.</summary>
    private sealed record Choice(int Tier, double Recovery);
}

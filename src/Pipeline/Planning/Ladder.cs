using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// Chooses a tier for each region. Tiers are numbered from the mildest. A region's row of the growth matrix depends on its own
/// tier alone, and growth is at most the largest row sum, so each region can first choose by itself; the eigensolver then
/// finds those that their quieter neighbours allow to ease further.
/// </summary>
internal sealed class Ladder
{
    /// <summary>For a region that is under the trigger and held at nothing, where the ladder has no tier with a factor of 1.</summary>
    public const int NoTier = -1;

    /// <summary>In links visited by eigensolves.</summary>
    private const double Work = 4e6;

    private readonly Situation situation;
    private readonly Terms terms;
    private readonly PolicySettings policy;
    private readonly double[] recovery;

    /// <summary>By region: the mildest tier that a hold allows, the strictest that its floor allows, and the last advice's.</summary>
    private readonly (int Mildest, int Strictest, int Earlier)[] range;

    public Ladder(Situation situation, Terms terms, PolicySettings policy, double[] recovery)
    {
        (this.situation, this.terms, this.policy, this.recovery) = (situation, terms, policy, recovery);
        var links = situation.Network.Links;
        range = [.. Regions.Select(i =>
        {
            var least = situation.InScope[i] || policy.Levels[0].Factor == 1 ? 0 : NoTier;
            var strictest = Math.Max(least, policy.Levels.Count(level => level.Factor >= terms.Factors[links.Self(i)].Min) - 1);
            int AtMost(double factor) => factor >= 1 ? least : Math.Clamp(policy.Levels.Count(level => level.Factor > factor), least, strictest);
            return (AtMost(Holds.Ceiling(situation, policy, i)), strictest, AtMost(situation.Earlier?.Regions[i]?.Factor ?? 1));
        })];
    }

    private IEnumerable<int> Regions => Enumerable.Range(0, situation.Network.RegionCount);

    /// <summary>The tiers that meet the limit, and the regions that miss it even at their strictest.</summary>
    public (int[] Tiers, IReadOnlyList<int> Unreachable) MinCost(double limit)
    {
        var (links, tiers) = (situation.Network.Links, ByRows(limit));
        double[] limits = [.. Regions.Select(i => Math.Max(limit, situation.InScope[i] ? RowSum(i, tiers[i], margin: false) : 0))];
        var (evaluations, candidates) = (Work / links.LinkCount, Regions.Where(i => situation.InScope[i] && limits[i] == limit && tiers[i] > range[i].Mildest));
        foreach (var i in candidates.OrderByDescending(i => Cost(i, tiers[i]) - Cost(i, tiers[i] - 1)).ToList())
        {
            while (tiers[i] > range[i].Mildest && Alone(i, tiers[i] - 1) < limit && evaluations-- > 0 && Passes(i, tiers[i] - 1))
            {
                tiers[i]--;
            }
        }

        // A row above the limit is no proof that the network is; the eigensolver decides.
        int[] over = [.. Regions.Where(i => limits[i] > limit)];
        return (tiers, over.Length > 0 && Perron.Radius(links, situation.ScopedGrowth(Rates(tiers))) > limit ? over : []);

        bool Passes(int region, int tier)
        {
            int[] trial = [.. tiers];
            trial[region] = tier;
            var matrix = situation.ScopedGrowth(Rates(trial, margin: true));
            return Perron.Radius(links, [.. matrix.Select((entry, link) => entry / limits[links.To[link]])]) <= 1;
        }
    }

    /// <summary>The tiers for the lowest limit that the budget affords.</summary>
    public int[] MinGrowth(double budget)
    {
        var (tooLow, affordable) = (0.0, 1 + Regions.Max(i => RowSum(i, NoTier, margin: true)));
        for (var round = 0; round < 50; round++)
        {
            var limit = (tooLow + affordable) / 2;
            (tooLow, affordable) = ByRows(limit).Select((tier, i) => Cost(i, tier)).Sum() <= budget ? (tooLow, limit) : (limit, affordable);
        }

        return ByRows(affordable);
    }

    /// <summary>By link. No link goes below its floor.</summary>
    public double[] Factors(int[] tiers) => [.. situation.Network.Links.To.Select((to, link) => Factor(link, tiers[to]))];

    private int[] ByRows(double limit) => [.. Regions.Select(i => Enumerable.Range(range[i].Mildest, range[i].Strictest - range[i].Mildest + 1)
        .FirstOrDefault(tier => !situation.InScope[i] || RowSum(i, tier, margin: true) <= limit, range[i].Strictest))];

    private double Factor(int link, int tier) => tier == NoTier ? 1 : Math.Max(policy.Levels[tier].Factor, terms.Factors[link].Min);

    /// <summary>Easing from the last advice must pass with rates this much higher than fitted. Tightening never waits.</summary>
    private double Margin(int region, int tier) => tier < range[region].Earlier ? 1 + policy.Hysteresis : 1;

    private double Alone(int region, int tier) => RowSum(region, tier, margin: true, selfOnly: true);

    private double RowSum(int region, int tier, bool margin, bool selfOnly = false)
    {
        var (links, sum) = (situation.Network.Links, 0.0);
        for (var link = links.RowStart[region]; link < links.RowStart[region + 1]; link++)
        {
            sum += links.IsSelf(link) || (!selfOnly && situation.InScope[links.From[link]]) ? situation.Unrestricted.Contact[link] * Factor(link, tier) : 0;
        }

        return 1 - recovery[region] + (situation.Susceptible[region] * sum * (margin ? Margin(region, tier) : 1));
    }

    private double Cost(int region, int tier)
    {
        var links = situation.Network.Links;
        return Enumerable.Range(links.RowStart[region], links.RowStart[region + 1] - links.RowStart[region]).Sum(link => terms.Cost(link, Factor(link, tier)));
    }

    private Rates Rates(int[] tiers, bool margin = false) => situation.Unrestricted.Times(
        [.. situation.Network.Links.To.Select((to, link) => Factor(link, tiers[to]) * (margin ? Margin(to, tiers[to]) : 1))]) with
    { Recovery = recovery };
}

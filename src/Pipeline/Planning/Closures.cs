using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Numerics.Spectral;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// Which of the ranked links to close: in order, while the goal is unmet, each that lowers R by enough.
/// </summary>
internal static class Closures
{
    public static List<int> Choose(
        Situation situation,
        PolicyLevers levers,
        LinkRanking ranking,
        PolicySettings policy,
        double limit
    )
    {
        var links = situation.Network.Links;
        var rates = situation.Unrestricted;
        var open = ranking.Whole;
        var before = ranking.Before;
        var leastGain = Math.Max(policy.MinLinkGain, 1e-9);
        foreach (var (link, reproductionAfterAllEarlier) in ranking.Removed)
        {
            // The ranking's figure has all earlier links closed too, so it rules most links out without an eigensolve.
            if (
                before - reproductionAfterAllEarlier < leastGain
                || !situation.InScope[links.From[link]]
                || !situation.InScope[links.To[link]]
                || (
                    policy.Goal == Goal.MinGrowth
                    && open.Removed.Append(link).Sum(each => levers.Cost(each, 0)) > policy.ContactBudget
                )
            )
            {
                continue;
            }

            if (open.Without(link) is not { } after || before - after.Radius < leastGain)
            {
                continue;
            }

            if (Perron.Radius(links, situation.ScopedGrowth(rates.Without(open.Removed))) <= limit)
            {
                break;
            }

            open = after;
            before = after.Radius;
        }

        return [.. open.Removed];
    }
}

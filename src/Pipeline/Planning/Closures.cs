using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Numerics.Spectral;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// Which of the ranked links to close: in order, while the goal is unmet, each that lowers R by enough.
/// </summary>
internal static class Closures
{
    private const double DefaultGain = 0.001;

    /// <summary>The solvers stay inside their bounds, so a cost within this multiple of another is the same.</summary>
    private const double SameCost = 1.02;

    /// <param name="situation">What is planned for.</param>
    /// <param name="levers">The floors and prices.</param>
    /// <param name="ranking">The candidates.</param>
    /// <param name="policy">Its rule for closing.</param>
    /// <param name="limit">On growth.</param>
    /// <param name="open">
    /// By link: its factor in the best plan without closures. It is asked for only if needed.
    /// </param>
    public static List<int> Choose(
        Situation situation,
        PolicyLevers levers,
        LinkRanking ranking,
        PolicySettings policy,
        double limit,
        Func<int, double> open
    )
    {
        var links = situation.Network.Links;
        var rates = situation.Unrestricted;
        var rest = ranking.Whole;
        var before = ranking.Before;
        var leastGain = Math.Max(policy.MinLinkGain ?? DefaultGain, 1e-9);
        foreach (var (link, reproductionAfterAllEarlier) in ranking.Removed)
        {
            // The ranking's figure has all earlier links closed too, so it rules most links out without an eigensolve.
            if (
                before - reproductionAfterAllEarlier < leastGain
                || !situation.InScope[links.From[link]]
                || !situation.InScope[links.To[link]]
                || (policy.ClosesOnlyIfFree && levers.Cost(link, 0) > SameCost * levers.Cost(link, open(link)))
                || (
                    policy.Goal == Goal.MinGrowth
                    && rest.Removed.Append(link).Sum(each => levers.Cost(each, 0)) > policy.ContactBudget
                )
            )
            {
                continue;
            }

            if (rest.Without(link) is not { } after || before - after.Radius < leastGain)
            {
                continue;
            }

            if (Perron.Radius(links, situation.ScopedGrowth(rates.Without(rest.Removed))) <= limit)
            {
                break;
            }

            rest = after;
            before = after.Radius;
        }

        return [.. rest.Removed];
    }
}

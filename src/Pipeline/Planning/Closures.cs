using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Planning;

/// <summary>Which of the ranked links to close: in order, while the goal is unmet, each that lowers R by enough.</summary>
internal static class Closures
{
    public static (List<int> Links, double Cost) Choose(
        Network network, Rates unrestricted, double[] susceptible, bool[] inScope, LinkRanking ranking, PolicySettings policy, double limit)
    {
        var links = network.Links;
        var open = links.Filled(1);
        double[] counted = [.. Enumerable.Range(0, links.LinkCount).Select(link => inScope[links.From[link]] && inScope[links.To[link]] ? 1.0 : 0)];
        var (closed, cost, before) = (new List<int>(), 0.0, ranking.Before);
        var (people, leastGain) = (network.Regions.Sum(region => region.Population), Math.Max(policy.MinLinkGain, 1e-9));
        foreach (var (link, atBest) in ranking.Removed)
        {
            // The ranking's figure has all earlier links closed too, so it rules most links out without an eigensolve.
            var weight = Levers.Weight(network, link, people, policy);
            if (before - atBest < leastGain || counted[link] == 0 || (policy.Goal == Goal.MinGrowth && cost + weight > policy.ContactBudget))
            {
                continue;
            }

            open[link] = 0;
            var after = unrestricted.Times(open).ReproductionNumber(susceptible);
            if (before - after < leastGain)
            {
                open[link] = 1;
                continue;
            }

            if (unrestricted.Times(counted).Growth(susceptible) <= limit)
            {
                break;
            }

            closed.Add(link);
            (counted[link], cost, before) = (0, cost + weight, after);
        }

        return (closed, cost);
    }
}

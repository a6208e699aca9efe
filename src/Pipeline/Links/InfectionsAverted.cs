using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Links;

/// <summary>
/// The infections that closing each link would avert, to first order, from one pass backward through the projection.
/// </summary>
internal static class InfectionsAverted
{
    public const int Days = 28;

    /// <summary>
    /// By link: its rate times the derivative, by that rate, of all people infected in the next four weeks.
    /// </summary>
    public static double[] ByLink(IReadOnlyList<Region> regions, Rates rates, EpidemicState today, double waningRate)
    {
        var links = rates.Links;
        var regionCount = regions.Count;
        var states = new List<EpidemicState> { today };
        while (states.Count < Days)
        {
            states.Add(Dynamics.Step(states[^1], rates, waningRate));
        }

        // What a unit more of each share at the end of a day adds to the infections of the days after it.
        var bySusceptible = new double[regionCount];
        var byInfected = new double[regionCount];
        var averted = new double[links.LinkCount];
        for (var day = Days - 1; day >= 0; day--)
        {
            var susceptible = states[day].Susceptible;
            var infected = states[day].Infected;
            double[] earlier =
            [
                .. byInfected.Select(
                    (worth, i) => (worth * Sir.StillInfected(rates.Recovery[i])) - (waningRate * bySusceptible[i])
                ),
            ];
            for (var i = 0; i < regionCount; i++)
            {
                var byNewInfection = regions[i].Population + byInfected[i] - bySusceptible[i];
                var force = 0.0;
                for (var link = links.RowStart[i]; link < links.RowStart[i + 1]; link++)
                {
                    var origin = links.From[link];
                    var passedOn = byNewInfection * susceptible[i] * rates.Contact[link];
                    averted[link] += passedOn * infected[origin];
                    earlier[origin] += passedOn;
                    force += rates.Contact[link] * infected[origin];
                }

                bySusceptible[i] = (bySusceptible[i] * (1 - waningRate)) + (byNewInfection * force);
            }

            byInfected = earlier;
        }

        return averted;
    }
}

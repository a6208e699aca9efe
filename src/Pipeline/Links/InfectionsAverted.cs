using System.Numerics.Tensors;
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

        // By day: the same for a unit more of the infectious share that acts on it.
        var byInfectious = new double[Days][];
        var averted = new double[links.LinkCount];
        for (var day = Days - 1; day >= 0; day--)
        {
            var susceptible = states[day].Susceptible;
            var infectious = Dynamics.Infectious(states[day], rates);
            byInfectious[day] = new double[regionCount];
            for (var i = 0; i < regionCount; i++)
            {
                var byNewInfection = regions[i].Population + byInfected[i] - bySusceptible[i] + Onward(i, day);
                var force = 0.0;
                for (var link = links.RowStart[i]; link < links.RowStart[i + 1]; link++)
                {
                    var origin = links.From[link];
                    var passedOn = byNewInfection * susceptible[i] * rates.Contact[link];
                    averted[link] += passedOn * infectious[origin];
                    byInfectious[day][origin] += passedOn;
                    force += rates.Contact[link] * infectious[origin];
                }

                byInfected[i] =
                    (byInfected[i] * Sir.StillInfected(rates.Recovery[i])) - (waningRate * bySusceptible[i]);
                bySusceptible[i] = (bySusceptible[i] * (1 - waningRate)) + (byNewInfection * force);
            }

            if (rates.Generation is null)
            {
                TensorPrimitives.Add<double>(byInfected, byInfectious[day], byInfected);
            }
        }

        return averted;

        // Under a generation time, an infection is passed on by its shares and not through the infected share.
        double Onward(int region, int day)
        {
            var shares = rates.Generation is { } generation ? generation.Shares : [];
            var worth = 0.0;
            for (var lag = 0; lag < shares.Length && day + 1 + lag < Days; lag++)
            {
                worth += shares[lag] * byInfectious[day + 1 + lag][region] / rates.Recovery[region];
            }

            return worth;
        }
    }
}

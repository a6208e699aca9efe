using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Estimation;

/// <summary>
/// 90% credible intervals for one region on one day. The testing bias and the delay are taken as given.
/// </summary>
internal readonly record struct StateInterval(
    Interval Susceptible,
    Interval Infected,
    Interval Recovered,
    Interval NewInfections
)
{
    /// <summary>Errors in new infections are alike over about this many days.</summary>
    private const int CorrelatedDays = 7;

    /// <summary>One for each day of the states.</summary>
    public static StateInterval[] For(Trajectory states, Course course, int region, double waningRate)
    {
        var intervals = new StateInterval[states.Days];
        var everVariance = 0.0;
        for (var day = 0; day < intervals.Length; day++)
        {
            var state = states.States[day];
            var believed = course.At(region, day);
            var ever = 1 - state.Susceptible[region];
            everVariance *= Squares.Of(1 - waningRate);
            everVariance += CorrelatedDays * Squares.Of(state.NewInfections[region] * believed.InfectionsDeviation);
            var everInfected = Interval.LogNormal(ever, ever > 0 ? Math.Sqrt(everVariance) / ever : 0).AtMost(1);
            var recovered = state.Recovered(region);
            var recoveredShare = ever > 0 ? Math.Min(1, recovered / ever) : 0;
            intervals[day] = new StateInterval(
                new Interval(1 - everInfected.High, 1 - everInfected.Low).Holding(state.Susceptible[region]),
                Interval.LogNormal(state.Infected[region], believed.LevelDeviation).AtMost(1),
                new Interval(recoveredShare * everInfected.Low, recoveredShare * everInfected.High).Holding(recovered),
                Interval.LogNormal(state.NewInfections[region], believed.InfectionsDeviation).AtMost(1)
            );
        }

        return intervals;
    }
}

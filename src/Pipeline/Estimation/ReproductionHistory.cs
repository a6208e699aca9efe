using System.Numerics.Tensors;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Estimation;

/// <summary>R on one day of infection.</summary>
/// <param name="Day">The day.</param>
/// <param name="Regions">Each under the measures that were in force.</param>
/// <param name="Overall">Of the whole jurisdiction.</param>
internal sealed record ReproductionDay(InfectionDay Day, ReproductionEstimate[] Regions, ReproductionEstimate Overall);

/// <summary>R on every day up to today, in the light of all reports.</summary>
internal static class ReproductionHistory
{
    /// <summary>In order of day. The last is today's estimate.</summary>
    /// <param name="estimate">Today's.</param>
    /// <param name="isWanted">Picks earlier days by how many days ago they were. Null takes all.</param>
    public static IEnumerable<ReproductionDay> Of(Estimate estimate, Func<int, bool>? isWanted = null)
    {
        var course = estimate.Course;
        var states = estimate.States;
        var regions = Enumerable.Range(0, estimate.InForce.Links.RegionCount).ToList();
        double[] unit = [];
        Rates? known = null;
        foreach (
            var (day, rates) in estimate
                .Posterior.Realised.InForce(estimate.Posterior.Inputs.Unit, states.FirstDay, states.Days - 1)
                .Index()
                .Where(one => isWanted?.Invoke(states.Days - 1 - one.Index) ?? true)
        )
        {
            if (rates.Contact != known?.Contact || rates.Recovery != known.Recovery)
            {
                unit = [.. regions.Select(i => rates.RegionalReproduction(i, susceptible: 1))];
                known = rates;
            }

            double[] medians =
            [
                .. regions.Select(i =>
                    unit[i] * states.States[day].Susceptible[i] * Math.Exp(course.At(i, day).LogTransmission)
                ),
            ];
            var uncertainty = new RateUncertainty(
                [.. regions.Select(i => course.OwnDeviation(i, day))],
                [.. regions.Select(_ => course.SharedDeviation(day))]
            );
            yield return new ReproductionDay(
                new InfectionDay(states.FirstDay.AddDays(day)),
                [.. regions.Select(i => new ReproductionEstimate(medians[i], uncertainty.LogDeviation(i)))],
                Overall(estimate, day, medians, uncertainty)
            );
        }

        yield return new ReproductionDay(
            new InfectionDay(states.LastDay),
            [.. regions.Select(estimate.Reproduction)],
            estimate.OverallReproduction()
        );
    }

    /// <summary>
    /// The regions' R, each weighing its infected people, or all its people if nobody is infected anywhere.
    /// </summary>
    public static ReproductionEstimate Overall(
        Estimate estimate,
        int day,
        double[] medians,
        RateUncertainty uncertainty
    )
    {
        var infected = estimate.States.States[day].Infected;
        var anyone = infected.Any(share => share > 0);
        double[] weights =
        [
            .. estimate.History.Incidence.Select((region, i) => region.Population * (anyone ? infected[i] : 1)),
        ];
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        var own = Math.Sqrt(weights.Select((weight, i) => Math.Pow(weight * uncertainty.Own[i], 2)).Sum());
        var shared = TensorPrimitives.Dot<double>(weights, uncertainty.Shared);
        return new ReproductionEstimate(TensorPrimitives.Dot<double>(weights, medians), double.Hypot(own, shared));
    }
}

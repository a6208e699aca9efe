using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Estimation;

/// <summary>
/// Hota (15): runs the fitted model on from the last inferred day, under the measures in force on each day.
/// </summary>
internal static class Projection
{
    /// <summary>
    /// The inferred days, then projected ones up to <paramref name="today"/>. A late region is projected from its own
    /// last report.
    /// </summary>
    public static Trajectory ToDay(
        InferredHistory history,
        Rates unrestricted,
        AppliedMeasures applied,
        ModelSettings model,
        DateOnly today
    )
    {
        var inferred = history.Trajectory;
        int[] lastKnown = [.. history.Incidence.Select(incidence => incidence.LastKnownDay)];
        var states = inferred.States.Take(Math.Max(0, lastKnown.Min()) + 1).ToList();
        var first = inferred.FirstDay.AddDays(states.Count);
        foreach (var rates in applied.InForce(unrestricted, first, today.DayNumber - first.DayNumber + 1))
        {
            var next = Dynamics.Step(states[^1], rates, model.WaningRate);
            foreach (var i in Enumerable.Range(0, lastKnown.Length).Where(i => states.Count <= lastKnown[i]))
            {
                var known = inferred.States[states.Count];
                next.Susceptible[i] = known.Susceptible[i];
                next.Infected[i] = known.Infected[i];
                next.NewInfections[i] = known.NewInfections[i];
            }

            states.Add(next);
        }

        return new Trajectory(inferred.FirstDay, states);
    }
}

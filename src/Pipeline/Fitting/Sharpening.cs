using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// Undoes the blur of the inferred days. A smoothed day holds infections from the days after it, so a measure that
/// started then would be counted once in the state and again in the projection. Each day is multiplied by the ratio of
/// a reference curve to that curve blurred: for the last days the fitted model's, which knows the measures, and before
/// them the reports' own.
/// </summary>
internal static class Sharpening
{
    /// <summary>By the last day, little of an error from before this many days is left in the infected share.</summary>
    private const int ModelDays = 14;

    /// <summary>A larger correction would come from noise in a handful of cases.</summary>
    private const double MostChange = 2;

    public static Trajectory Of(
        InferredHistory history,
        Rates unrestricted,
        AppliedMeasures applied,
        ModelSettings model
    )
    {
        var blurred = history.Trajectory;
        var blur = ReportBlur.OfSmoothed(model);
        var delay = ReportBlur.OfDelay(model);
        if (blur.Weights.Length == 1)
        {
            return blurred;
        }

        var start = Math.Max(0, blurred.Days - 1 - ModelDays + blur.First);
        var run = new List<EpidemicState> { blurred.States[start] };
        foreach (
            var rates in applied.InForce(
                unrestricted,
                blurred.FirstDay.AddDays(start + 1),
                blurred.Days - 1 - start + blur.Last
            )
        )
        {
            run.Add(Dynamics.Step(run[^1], rates, model.WaningRate));
        }

        var firstModelled = start + 1 - blur.First;
        var first = delay.Weights.Length == 1 ? start + 1 - blur.First : 1;
        var recovery = applied.RecoveryRates(unrestricted.Recovery, blurred.FirstDay, blurred.Days);
        EpidemicState[] states =
        [
            .. blurred.States.Select(
                (state, day) =>
                    day < first
                        ? state
                        : new EpidemicState([.. state.Susceptible], [.. state.Infected], [.. state.NewInfections])
            ),
        ];
        Parallel.For(0, history.Incidence.Count, i =>
        {
            var lastKnown = history.Incidence[i].LastKnownDay;
            var modelled = Curve(run, i, start, run.Count - 1);
            var reported = Curve(blurred.States, i, 0, lastKnown);
            double infected = 0;
            double immune = 0;
            for (var day = first; day <= lastKnown; day++)
            {
                var ratio =
                    day >= firstModelled
                        ? modelled(day) / blur.Of(modelled, day)
                        : reported(day) / delay.Of(reported, day);
                var state = states[day];
                var added = double.IsFinite(ratio)
                    ? (Math.Clamp(ratio, 1 / MostChange, MostChange) - 1) * state.NewInfections[i]
                    : 0;
                added = Math.Min(added, (state.Susceptible[i] - infected - immune) / 2);
                (infected, immune) = (
                    ((1 - recovery[day][i]) * infected) + added,
                    ((1 - model.WaningRate) * immune) + (recovery[day][i] * infected)
                );
                state.NewInfections[i] = Math.Max(0, state.NewInfections[i] + added);
                state.Susceptible[i] = Math.Clamp(
                    state.Susceptible[i] - infected - immune,
                    state.Susceptible[i] / 2,
                    1
                );
                state.Infected[i] = Math.Clamp(state.Infected[i] + infected, 0, 1 - state.Susceptible[i]);
            }
        });

        return new Trajectory(blurred.FirstDay, states);
    }

    private static Func<int, double> Curve(IReadOnlyList<EpidemicState> states, int region, int firstDay, int last) =>
        day => states[Math.Clamp(day - firstDay, 0, last)].NewInfections[region];
}

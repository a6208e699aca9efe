using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// The second sum of Hota (14): the recovery rate that best turns the infected into the reported removals.
/// </summary>
internal static class RecoveryFit
{
    /// <summary>
    /// Null when the region reported no removals on the days fitted, which end by <paramref name="lastDay"/>.
    /// </summary>
    public static double? Reported(InferredHistory history, int region, int lastDay, ModelSettings model)
    {
        var (first, count) = Transmission.Window(history.Incidence[region], lastDay, model.FitDays, model);
        double removed = 0;
        double squares = 0;

        // On the first reported day nobody is known to be active yet, so (13) says nothing about it.
        for (var day = Math.Max(first, model.DelayDays + 1); day < first + count; day++)
        {
            var share = history.RemovalShare[region][day];
            var infected = history.Trajectory.States[day - 1].Infected[region];
            if (!double.IsNaN(share))
            {
                removed = removed + (share * infected * infected);
                squares = squares + (infected * infected);
            }
        }

        return removed > 0 ? removed / squares : null;
    }

    /// <summary>
    /// Reported recoveries include what measures added, and a plan that started from them would add it again. Where
    /// measures set the rate, the unrestricted one is that from before the first of them, as far as the boost can
    /// explain the difference.
    /// </summary>
    public static double[] WithoutMeasures(
        double[] reported,
        InferredHistory history,
        AppliedMeasures applied,
        double boost,
        ModelSettings model
    )
    {
        double[] unrestricted = [.. reported];
        foreach (
            var first in applied
                .Rows.Where(row => row.RecoveryRate is not null && (row.From ?? row.To) == row.To)
                .DistinctBy(row => row.To)
        )
        {
            var before = Reported(
                history,
                first.To,
                first.Date.DayNumber - history.Trajectory.FirstDay.DayNumber - 1,
                model
            );
            unrestricted[first.To] = Math.Clamp(before ?? 0, reported[first.To] / (1 + boost), reported[first.To]);
        }

        return unrestricted;
    }
}

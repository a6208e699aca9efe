using EpiNet.Pipeline.Inference;

namespace EpiNet.Pipeline.Fitting;

/// <summary>The second sum of Hota (14): the recovery rate that best turns the infected into the reported removals.</summary>
internal static class RecoveryFit
{
    /// <summary>Null when the region reported no removals on the days fitted.</summary>
    public static double? Reported(InferredHistory history, int region, ModelSettings model)
    {
        var (first, count) = Transmission.Window(history.Incidence[region], int.MaxValue, model.FitDays, model);
        double removed = 0, squares = 0;

        // On the first reported day nobody is known to be active yet, so (13) says nothing about it.
        for (var day = Math.Max(first, model.DelayDays + 1); day < first + count; day++)
        {
            var (share, infected) = (history.RemovalShare[region][day], history.Trajectory.States[day - 1].Infected[region]);
            if (!double.IsNaN(share))
            {
                (removed, squares) = (removed + (share * infected * infected), squares + (infected * infected));
            }
        }

        return removed > 0 ? removed / squares : null;
    }
}

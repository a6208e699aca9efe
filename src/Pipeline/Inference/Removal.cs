using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Inference;

/// <summary>What reported recoveries and deaths say about the rate of removal.</summary>
internal static class Removal
{
    /// <summary>
    /// Hota (13): each day's removed cases over the day before's active ones, at most 1. Unknown where either is.
    /// </summary>
    public static double[] DailyShare(RegionCounts counts)
    {
        var share = Series.Unknown(counts.Confirmed.Length);
        var active = counts.EarlierConfirmed - counts.EarlierRemoved;
        var lastShare = 0.0;
        for (var day = 0; day < share.Length; day++)
        {
            var removed = counts.Removed[day];
            if (double.IsNaN(removed))
            {
                // People went on recovering unreported; without this the active cases would pile up and dilute later
                // shares.
                removed = lastShare * active;
            }
            else
            {
                share[day] = lastShare = active > 0 ? Math.Min(1, removed / active) : 0;
            }

            active += (double.IsNaN(counts.Confirmed[day]) ? 0 : counts.Confirmed[day]) - removed;
        }

        return share;
    }
}

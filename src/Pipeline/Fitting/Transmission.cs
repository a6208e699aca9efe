using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>The days that a region's level of transmission is fitted on, and their weights.</summary>
internal static class Transmission
{
    /// <summary>
    /// The days on which a region's reports can be fitted: the last ones it has, never the first, which has no day
    /// before it.
    /// </summary>
    public static (int First, int Count) Window(Incidence incidence, int lastDay, int days, ModelSettings model)
    {
        var last = Math.Min(lastDay, incidence.LastKnownDay);
        var first = Math.Max(Math.Max(1, model.SmoothingDays / 2), last - days + 1);
        return (first, Math.Max(0, last - first + 1));
    }

    /// <summary>One weight a day, the last being 1.</summary>
    public static double[] Recency(int days, double halfLife)
    {
        var weights = new double[days];
        var daily = Math.Pow(0.5, 1 / halfLife);
        for (var k = days - 1; k >= 0; k--)
        {
            weights[k] = k == days - 1 ? 1 : daily * weights[k + 1];
        }

        return weights;
    }

    /// <summary>
    /// The levels relative to <paramref name="contact"/>, from the days up to <paramref name="lastDay"/>.
    /// </summary>
    public static Evidence[] Against(
        double[] contact,
        InferredHistory history,
        Regressors regressors,
        int lastDay,
        int days,
        double halfLife,
        ModelSettings model
    ) =>
        [
            .. Exposure
                .ByRegion(contact, history, regressors, lastDay, days, model)
                .Select(exposure => exposure.Weigh(lastDay, days, halfLife)),
        ];

    /// <summary>
    /// Regressors that reach back far enough for every region's last <paramref name="days"/> reported days.
    /// </summary>
    public static Regressors RegressorsFor(
        InferredHistory history,
        LinkPattern links,
        AppliedMeasures applied,
        int days,
        ModelSettings model
    ) =>
        new(
            history.Trajectory,
            links,
            applied,
            model,
            history.Incidence.Min(own => Window(own, int.MaxValue, days, model).First)
        );
}

using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Hospitals;

/// <summary>The doubt about infections, as it shows in a load.</summary>
internal static class InfectionDoubt
{
    /// <summary>
    /// By day from tomorrow: the standard deviation of a load's logarithm. An error in R is the same from one day to
    /// the next, so each day's deviation adds its share of the response.
    /// </summary>
    /// <param name="estimate">The posterior.</param>
    /// <param name="region">Its index.</param>
    /// <param name="load">Its response and its days.</param>
    /// <param name="correctedAfter">The days from today after which the doubt grows no further.</param>
    /// <param name="variance">Which part of a day's doubt counts.</param>
    public static double[] Of(
        Estimate estimate,
        int region,
        Load load,
        int correctedAfter,
        Func<Doubt, Doubt, double> variance
    )
    {
        var unseen = estimate.Model.DelayDays + 1;
        var days = load.Committed.Length;
        var ahead = estimate
            .Posterior.DoubtAhead(region, unseen - 1 + Math.Min(days, correctedAfter))
            .Select(doubt => variance(doubt.Own, doubt.Shared))
            .ToList();

        // A fitted link takes up the error in the level that the last reports leave, and counts it among its own.
        var absorbed = load.LinkDeviation is null ? 0 : ahead[0];
        double[] byDay =
        [
            .. Enumerable
                .Range(0, unseen + days)
                .Select(day => Math.Sqrt(Math.Max(0, ahead[Math.Min(day, ahead.Count - 1)] - absorbed))),
        ];
        return
        [
            .. Enumerable
                .Range(0, days)
                .Select(day => load.Response.To(byDay.AsSpan(0, unseen + day + 1)) / load.Response.Total),
        ];
    }

    public static double Whole(Doubt own, Doubt shared) => own.Infections + shared.Infections;
}

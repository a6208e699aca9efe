using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Scoring;

/// <summary>
/// The forecast hubs' "same as last week". Its spread is that of all changes between the weeks that end at the origin,
/// and their negatives; for each further week, another such change is added.
/// </summary>
internal static class Baseline
{
    /// <summary>
    /// Weeks 1 and 2 are exact. Later weeks have too many sums, so each adds to these quantiles of the week before.
    /// </summary>
    private static readonly double[] KeptProbabilities = [.. Enumerable.Range(0, 100).Select(k => (k + 0.5) / 100)];

    /// <summary>By week. Null when the truth does not hold the origin's week and one change.</summary>
    public static Quantiles[]? From(CaseTruth truth, int? region, DateOnly origin, int weeks)
    {
        double[] past =
        [
            .. Enumerable
                .Range(0, Math.Max(1, (origin.DayNumber - truth.FirstDay.DayNumber) / Week.Days))
                .Select(back => truth.WeekTo(region, origin.AddDays(-Week.Days * back))),
        ];
        double[] changes = [.. past.Zip(past.Skip(1), (later, earlier) => later - earlier).Where(double.IsFinite)];
        if (double.IsNaN(past[0]) || changes.Length == 0)
        {
            return null;
        }

        changes = [.. changes, .. changes.Select(change => -change)];
        Array.Sort(changes);
        var quantiles = new Quantiles[weeks];
        double[] before = [0];
        for (var week = 0; week < weeks; week++)
        {
            var sums = new PairSums(before, changes);
            quantiles[week] = new Quantiles([
                .. Symmetric(sums, Quantiles.Probabilities).Select(change => Math.Max(0, past[0] + change)),
            ]);
            before = week == 0 || week == weeks - 1 ? changes : Symmetric(sums, KeptProbabilities);
        }

        return quantiles;
    }

    /// <summary>Both the sums and the levels are symmetric, so the lower half gives the upper.</summary>
    private static double[] Symmetric(PairSums sums, IReadOnlyList<double> probabilities)
    {
        var quantiles = new double[probabilities.Count];
        for (var k = 0; k < probabilities.Count / 2; k++)
        {
            quantiles[k] = sums.Quantile(probabilities[k]);
            quantiles[^(k + 1)] = -quantiles[k];
        }

        return quantiles;
    }
}

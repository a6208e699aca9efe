using System.Numerics.Tensors;
using EpiNet.Pipeline.Forecasting;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Scoring;

/// <summary>
/// The forecast hubs' "same as last week". Its spread is that of all changes between the weeks that end at the origin, and their
/// negatives; for each further week, another such change is added.
/// </summary>
internal static class Baseline
{
    /// <summary>Weeks 1 and 2 are exact. Later weeks have too many sums, so each adds to this many evenly spaced quantiles of the week before.</summary>
    private const int KeptSums = 100;

    /// <summary>By week, then level. Null when the truth does not hold the origin's week and one change.</summary>
    public static double[][]? From(CaseTruth truth, int? region, DateOnly origin, int weeks)
    {
        double[] past = [.. Enumerable.Range(0, Math.Max(1, (origin.DayNumber - truth.FirstDay.DayNumber) / 7))
            .Select(back => truth.Week(region, origin.AddDays(-7 * back)))];
        double[] changes = [.. past.Zip(past.Skip(1), (later, earlier) => later - earlier).Where(double.IsFinite)];
        if (double.IsNaN(past[0]) || changes.Length == 0)
        {
            return null;
        }

        changes = [.. changes, .. changes.Select(change => -change)];
        var quantiles = new double[weeks][];
        double[] sums = [0];
        for (var week = 0; week < weeks; week++)
        {
            sums = SortedSums(week < 2 ? sums : Thinned(sums), changes);
            quantiles[week] = [.. CaseForecast.Levels.Select(level => Math.Max(0, past[0] + Series.Quantile(sums, level)))];
        }

        return quantiles;
    }

    private static double[] SortedSums(double[] first, double[] second)
    {
        var sums = new double[first.Length * second.Length];
        for (var k = 0; k < first.Length; k++)
        {
            TensorPrimitives.Add(second, first[k], sums.AsSpan(k * second.Length, second.Length));
        }

        Array.Sort(sums);
        return sums;
    }

    private static double[] Thinned(double[] sorted) =>
        sorted.Length <= KeptSums ? sorted : [.. Enumerable.Range(0, KeptSums).Select(k => Series.Quantile(sorted, (k + 0.5) / KeptSums))];
}

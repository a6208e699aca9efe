using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Fitting;

/// <summary>How far one region's transmission is from a given set of rates.</summary>
/// <param name="Multiplier">On all rates into the region.</param>
/// <param name="LogDeviation">The posterior standard deviation of its logarithm.</param>
/// <param name="OwnWeight">From 0 to 1: how much of it is the region's own data and not the other regions'.</param>
internal readonly record struct TransmissionLevel(double Multiplier, double LogDeviation, double OwnWeight);

/// <summary>The cases that a region had in recent days, and those that a set of rates expects, in units of independent Poisson counts.</summary>
internal readonly record struct Evidence(double Observed, double Expected);

/// <summary>
/// Each region's level of transmission: least squares weighted as for counts, with recent days weighing more, and drawn toward
/// the regions' common level as counts get small (a gamma prior whose spread is estimated from the regions).
/// </summary>
internal static class Transmission
{
    /// <summary>Regions are taken to differ by at least, and at most, this coefficient of variation.</summary>
    private const double LeastSpread = 0.1;
    private const double MostSpread = 0.5;

    /// <summary>The days on which a region's reports can be fitted: the last ones it has, never the first, which has no day before it.</summary>
    public static (int First, int Count) Window(Incidence incidence, int lastDay, int days, ModelSettings model)
    {
        var last = Math.Min(lastDay, incidence.LastKnownDay);
        var first = Math.Max(Math.Max(1, model.SmoothingDays / 2), last - days + 1);
        return (first, Math.Max(0, last - first + 1));
    }

    /// <summary>One weight a day, the last being 1.</summary>
    public static double[] Recency(int days, double halfLife) => [.. Enumerable.Range(0, days).Select(k => Math.Pow(0.5, (days - 1 - k) / halfLife))];

    /// <param name="incidence">The region's reports.</param>
    /// <param name="firstDay">The day of the first expected value.</param>
    /// <param name="expected">New infections by day.</param>
    /// <param name="halfLife">Of a day's weight.</param>
    /// <param name="model">For the smoothing.</param>
    public static Evidence Weigh(Incidence incidence, int firstDay, ReadOnlySpan<double> expected, double halfLife, ModelSettings model)
    {
        if (expected.IsEmpty)
        {
            return default;
        }

        var (weights, lastDay) = (Recency(expected.Length, halfLife), firstDay + expected.Length - 1);
        double observed = 0, foreseen = 0, variance = 0, raw = 0;
        for (var k = 0; k < expected.Length + model.SmoothingDays - 1; k++)
        {
            // Smoothed days overlap, so the variance follows the weight that each raw day ends up with.
            raw += ((k < expected.Length ? weights[k] : 0) - (k >= model.SmoothingDays ? weights[k - model.SmoothingDays] : 0)) / model.SmoothingDays;
            var near = Math.Clamp(k - (model.SmoothingDays / 2), 0, expected.Length - 1);
            var perCase = incidence.SharePerCase[firstDay + near];
            variance += raw * raw * perCase * expected[near];
            if (k < expected.Length && expected[k] > 0)
            {
                observed += weights[k] * incidence.NewInfections(firstDay + k);
                foreseen += weights[k] * expected[k];
            }
        }

        var toCounts = variance > 0 ? foreseen / (variance * incidence.Dispersion[lastDay]) : 0;
        return new Evidence(observed * toCounts, foreseen * toCounts);
    }

    /// <param name="evidence">By region.</param>
    /// <param name="fallback">The multiplier when no region has any evidence.</param>
    public static TransmissionLevel[] Pool(IReadOnlyList<Evidence> evidence, double fallback)
    {
        var informed = evidence.Where(region => region.Expected > 0).ToList();
        if (!(informed.Sum(region => region.Observed) > 0))
        {
            return [.. evidence.Select(_ => new TransmissionLevel(fallback, MostSpread, 0))];
        }

        var (common, strength) = (informed.Sum(region => region.Observed) / informed.Sum(region => region.Expected), 1 / (MostSpread * MostSpread));
        for (var round = 0; round < 10 && informed.Count > 1; round++)
        {
            // Moments, with each region weighing by how much of its own estimate it gets to keep.
            double total = 0, level = 0, excess = 0, squares = 0;
            foreach (var (observed, expected) in informed)
            {
                var (own, ratio) = (expected / (expected + (strength / common)), observed / expected);
                (total, level, squares) = (total + own, level + (own * ratio), squares + (own * own));
                excess += own * own * ((Math.Pow((ratio / common) - 1, 2) * informed.Count / (informed.Count - 1)) - (1 / (common * expected)));
            }

            (common, strength) = (level / total, 1 / Math.Clamp(excess / squares, LeastSpread * LeastSpread, MostSpread * MostSpread));
        }

        return [.. evidence.Select(region => new TransmissionLevel(
            (region.Observed + strength) / (region.Expected + (strength / common)),
            1 / Math.Sqrt(region.Observed + strength),
            region.Expected / (region.Expected + (strength / common))))];
    }

    /// <summary>The levels relative to <paramref name="contact"/>, from the days up to <paramref name="lastDay"/>.</summary>
    public static Evidence[] Against(
        double[] contact, InferredHistory history, Regressors regressors, int lastDay, int days, double halfLife, ModelSettings model)
    {
        var evidence = new Evidence[history.Incidence.Count];
        Parallel.For(0, evidence.Length, i =>
        {
            var (first, count) = Window(history.Incidence[i], lastDay, days, model);
            double[] expected = [.. Enumerable.Range(first, count).Select(day => regressors.Expected(contact, i, day))];
            evidence[i] = Weigh(history.Incidence[i], first, expected, halfLife, model);
        });
        return evidence;
    }

    /// <summary>Regressors that reach back far enough for every region's last <paramref name="days"/> reported days.</summary>
    public static Regressors RegressorsFor(InferredHistory history, LinkPattern links, AppliedMeasures applied, int days, ModelSettings model) =>
        new(history.Trajectory, links, applied, model, history.Incidence.Min(own => Window(own, int.MaxValue, days, model).First));
}

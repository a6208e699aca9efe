using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Finds regions that merged or split: one's reports end or begin just as another's counts change by the same amount.
/// </summary>
/// <param name="cases">By region, as counts a day and before any repair.</param>
/// <param name="wereTotals">Whether they were published as totals.</param>
internal sealed class Boundaries(IReadOnlyList<CountSeries> cases, bool wereTotals)
{
    private const int FewestDays = 3;

    public IEnumerable<BoundaryChange> Changes()
    {
        foreach (var other in cases)
        {
            var end = other.KnownBefore(other.Values.Length) + 1;
            if (end > Week.Days && end < other.Values.Length && Partner(other, end, isMerge: true) is { } merge)
            {
                yield return merge;
            }

            // A first total is no day's count, so the first known day is the one after it.
            var start = other.FirstKnown - (wereTotals ? 1 : 0);
            if (start > Week.Days && Partner(other, start, isMerge: false) is { } split)
            {
                yield return split;
            }
        }
    }

    private static double Sum(CountSeries series, int start, int days) =>
        series.Over(start, start + days) is var stretch && stretch.Known == days ? stretch.Sum : double.NaN;

    /// <summary>Only a change that one region alone fits is believed.</summary>
    private BoundaryChange? Partner(CountSeries other, int day, bool isMerge)
    {
        var fitting = Enumerable
            .Range(0, cases.Count)
            .Where(region => cases[region] != other)
            .Where(region =>
                wereTotals
                    ? MovesTotal(cases[region], other, day, isMerge)
                    : MovesLevel(cases[region], other, day, isMerge)
            )
            .Take(2)
            .ToList();
        if (fitting is not [var partner])
        {
            return null;
        }

        // The two are compared on the side of the change on which they are apart.
        var from = isMerge ? day - 28 : day + 1;
        var own = cases[partner].Over(from, from + 28).Mean;
        var share = own / (own + other.Over(from, from + 28).Mean);
        return share > 0 ? new BoundaryChange(partner, other.Region, day, isMerge, share) : null;
    }

    private static bool MovesTotal(CountSeries series, CountSeries other, int day, bool isMerge)
    {
        var moved = isMerge ? other.Earlier + other.Values.Where(double.IsFinite).Sum() : -other.Earlier;
        var (start, end) = series.ReportAt(day);
        var change = series.Values[start..end].Sum();
        var usual = series.Over(start - Week.Days, start).Mean * (series.IsWeekly(day) ? Week.Days : end - start);
        return Math.Abs(moved) >= 50 + (4 * usual)
            && Math.Abs(change - usual - moved) <= (0.03 * Math.Abs(moved)) + (0.6 * usual);
    }

    private bool MovesLevel(CountSeries series, CountSeries other, int day, bool isMerge)
    {
        var days = Math.Min(Week.Days, series.Values.Length - day);
        var own = Sum(series, day, days);
        var surprise = Surprise(series, day, days);

        // How far the region's counts would jump, as a logarithm, if the other's were added or taken away.
        var effect = isMerge
            ? Math.Log(1 + (Sum(other, day - Week.Days, Week.Days) / Sum(series, day - Week.Days, Week.Days)))
            : -Math.Log(1 + (Sum(other, day, days) / own));
        if (
            !(
                days >= FewestDays
                && Math.Abs(effect) >= Math.Max(0.15, 6 / Math.Sqrt(own))
                && Math.Abs(surprise - effect) <= 0.4 * Math.Abs(effect)
            )
        )
        {
            return false;
        }

        double[] rivals =
        [
            .. cases
                .Where(rival => rival != series)
                .Select(rival => Math.Abs(Surprise(rival, day, days)))
                .Where(double.IsFinite)
                .Order(),
        ];
        return rivals.Length == 0 || Series.Quantile(rivals, 0.95) < Math.Abs(effect) / 2;
    }

    /// <summary>The logarithm of some days' counts over what the two weeks before led one to expect.</summary>
    private static double Surprise(CountSeries series, int day, int days)
    {
        var growth = Sum(series, day - Week.Days, Week.Days) / Sum(series, day - (2 * Week.Days), Week.Days);
        return Math.Log(Sum(series, day, days) / (growth * Sum(series, day - Week.Days, days)));
    }
}

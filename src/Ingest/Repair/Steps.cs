using EpiNet.Ingest.Findings;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Reports that move to another level at a stroke, as when other people are counted. The model weighs the usual steps
/// for R. This is for those too large for it, and for the hospitals' reports, which a ceiling reads as they stand.
/// </summary>
internal static class Steps
{
    /// <summary>An older step no longer bends R, or the hospitals' forecast.</summary>
    private const int RecentInCases = 28;
    private const int RecentInHospitals = 14;

    /// <summary>The newest days, whose fall late reports may explain.</summary>
    private const int LateDays = 14;

    /// <summary>Cases a day. One cluster can multiply fewer.</summary>
    private const double Established = 20;

    /// <summary>Of a step, the least share that its first report shows, and the most that the one before does.</summary>
    private const double LeastAtOnce = 0.7;
    private const double MostBefore = 0.4;

    /// <summary>A rise that gains this share of itself again within its first week is a surge.</summary>
    private const double MostAfter = 0.3;

    /// <summary>In standard deviations of the series' own changes.</summary>
    private const double Deviations = 5;

    /// <summary>The earlier changes that give that deviation, and the newest of them that give the trend.</summary>
    private const int NoiseChanges = 14;
    private const int TrendChanges = 3;

    /// <summary>The median absolute value of a standard normal variable.</summary>
    private const double MedianOfNormal = 0.6745;

    private static readonly double LeastInHospitals = Math.Log(1.25);
    private static readonly double LeastInCases = Math.Log(3);

    /// <summary>No change in transmission gives this between two reports.</summary>
    private static readonly double Absurd = Math.Log(8);

    /// <summary>A fall in hospital would ease measures, so it waits until it has lasted a week.</summary>
    public static void InHospitals(CountSeries series)
    {
        if (Clearest(series, LeastInHospitals, RecentInHospitals) is { } step)
        {
            Report(series, step, waits: step.Size < 0);
        }
    }

    public static void InCases(CountSeries series, Published published)
    {
        var mayBeEstablished = series.Values.TakeLast(RecentInCases + Week.Days).Any(cases => cases >= Established);
        if (!mayBeEstablished || Clearest(series, LeastInCases, RecentInCases) is not { } step)
        {
            return;
        }

        var isLate = published.Revisions is not null && step.Size < 0 && step.Day >= published.Days - LateDays;
        if (!isLate && series.Over(step.Day - Week.Days, step.Day).Mean >= Established)
        {
            Report(series, step, waits: Math.Abs(step.Size) >= Absurd);
        }
    }

    private static void Report(CountSeries series, Step step, bool waits)
    {
        var days = series.Values.Length;
        var text = $"a step to {Math.Exp(step.Size):0.##} times the level before";
        var isHeldBack = waits && days - step.Day <= Week.Days;
        var history = isHeldBack && !series.Measure.IsLevel() ? series.Over(step.Day, days).Sum : 0;
        if (isHeldBack)
        {
            series.Earlier += history;
            series.PutAside(step.Day, days);
        }

        var repair = isHeldBack ? "treated as unknown until it has lasted" : "kept, since it may be real";
        series.Note(step.Day, text, history > 0 ? $"{repair}, with {history:0.##} counted as history" : repair);
        var action = isHeldBack
            ? "The days since are unknown until it has lasted a week"
            : "The advice rests on both levels";
        series.Alerts.Add(
            new Alert(
                $"The reports of {series.Measure.Word()} step {(step.Size > 0 ? "up" : "down")} abruptly in ",
                $", perhaps because other people are counted. {action}; see quality.csv.",
                Degrades: true
            )
        );
    }

    private static Step? Clearest(CountSeries series, double leastSize, int recentDays) =>
        Enumerable
            .Range(0, series.Values.Length)
            .TakeLast(recentDays)
            .Where(day => series.ReportAt(day).Start == day && Math.Abs(ChangeAt(series, day).Log) >= leastSize)
            .Select(day => At(series, day))
            .Where(step => Math.Abs(step.Size) >= leastSize && step.Surprise >= Deviations && IsAbrupt(series, step))
            .Where(step => IsNoRebound(series, step))
            .MaxBy(step => step.Surprise);

    /// <summary>One odd report or week is no level, so half of the step must show between those next to the two.</summary>
    private static bool IsNoRebound(CountSeries series, Step step)
    {
        var (day, values) = (step.Day, series.Values);
        var (earlier, later) = (series.KnownBefore(series.KnownBefore(day)), series.KnownAfter(day));
        var change = series.Measure.IsLevel()
            ? Change.Between(values[earlier], values[later < values.Length ? later : day])
            : Change.Between(
                series.Over(day - (2 * Week.Days), day - Week.Days).Mean,
                series.Over(day, day + Week.Days).Mean
            );
        return change.Log / step.Size >= 0.5;
    }

    /// <summary>A change in transmission builds up, and goes on building.</summary>
    private static bool IsAbrupt(CountSeries series, Step step)
    {
        if (series.Measure.IsLevel() || series.IsWeekly(step.Day))
        {
            return true;
        }

        var before = series.ReportAt(step.Day - 1).Start;
        var first = OnWeekBefore(series, step.Day, series.ReportAt(step.Day).End - step.Day, fewestDays: 1).Log;
        var last = OnWeekBefore(series, before, step.Day - before, fewestDays: 1).Log;
        var newest = series.KnownBefore(Math.Min(step.Day + Week.Days, series.Values.Length));
        var isSurge =
            step.Size > 0 && OnWeekBefore(series, newest, 1, fewestDays: 1).Log - first > MostAfter * step.Size;
        return !isSurge
            && (first - step.Trend) / step.Size >= LeastAtOnce
            && !((last - step.Trend) / step.Size > MostBefore);
    }

    /// <summary>Two days could be a holiday.</summary>
    private static Change ChangeAt(CountSeries series, int day) =>
        series.Measure.IsLevel() ? OnReportBefore(series, day) : OnWeekBefore(series, day, Week.Days, fewestDays: 3);

    private static Step At(CountSeries series, int day)
    {
        var isLevel = series.Measure.IsLevel();
        var changes = new List<Change>();
        for (
            var at = day;
            at > 0 && changes.Count <= NoiseChanges;
            at = isLevel ? series.KnownBefore(at) : at - Week.Days
        )
        {
            changes.Add(ChangeAt(series, at));
        }

        var earlier = changes.Skip(1).Select(change => change.Log).Where(double.IsFinite).ToList();
        if (earlier.Count <= TrendChanges)
        {
            return new Step(day, Trend: 0, Size: 0, Surprise: 0);
        }

        var (change, variance) = changes[0];
        var trend = Series.Median(earlier.Take(TrendChanges));
        var explained = Math.Clamp(change, Math.Min(0, trend), Math.Max(0, trend));
        var size = change - explained;

        // Changes scatter around a steady trend, or else wander, and then each is near the one before.
        var middle = Series.Median(earlier);
        var scatter = Series.Median(earlier.Select(one => Math.Abs(one - middle))) / MedianOfNormal;
        var wander = Series.Median(earlier.Zip(earlier.Skip(1), (one, other) => Math.Abs(one - other)));
        var noise = Math.Min(scatter, wander / (Math.Sqrt(2) * MedianOfNormal));
        return new Step(day, explained, size, Math.Abs(size) / Math.Sqrt(Squares.Of(noise) + variance));
    }

    /// <summary>The patients change in about a week, and only those who do add chance.</summary>
    private static Change OnReportBefore(CountSeries series, int day)
    {
        var before = series.KnownBefore(day);
        if (before < 0 || day - before > Feeds.Rhythm.LongestWeek)
        {
            return Change.Unknown;
        }

        var change = Change.Between(series.Values[before], series.Values[day]);
        return change with { Variance = change.Variance * Math.Min(1, (double)(day - before) / Week.Days) };
    }

    /// <summary>Some days, over the same weekdays before.</summary>
    private static Change OnWeekBefore(CountSeries series, int start, int days, int fewestDays)
    {
        var values = series.Values;
        var (before, after, known) = (0.0, 0.0, 0);
        for (var day = Math.Max(start, Week.Days); day < Math.Min(start + days, values.Length); day++)
        {
            if (double.IsFinite(values[day - Week.Days] + values[day]))
            {
                before += values[day - Week.Days];
                after += values[day];
                known++;
            }
        }

        return known >= fewestDays ? Change.Between(before, after) : Change.Unknown;
    }

    /// <param name="Day">The first at the new level.</param>
    /// <param name="Trend">The part of the change's logarithm that the earlier changes explain.</param>
    /// <param name="Size">The rest.</param>
    /// <param name="Surprise">That in standard deviations.</param>
    private sealed record Step(int Day, double Trend, double Size, double Surprise);

    /// <summary>The logarithm of one count over another, and its variance by chance.</summary>
    private readonly record struct Change(double Log, double Variance)
    {
        public static Change Unknown => new(double.NaN, double.NaN);

        public static Change Between(double before, double after) =>
            new(Math.Log((after + 1) / (before + 1)), (1 / (before + 1)) + (1 / (after + 1)));
    }
}

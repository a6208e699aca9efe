using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Counts that jump to another level from one report to the next, and then go on as before. Transmission does not do
/// that: a change in it builds up, and goes on building.
/// </summary>
/// <param name="Day">The first at the new level.</param>
/// <param name="Size">The logarithm of the new level over the old, on the most cautious reading.</param>
/// <param name="IsWeekly">Whether the first report at the new level is a sum of most of a week.</param>
/// <param name="MayBeSurge">Whether real outbreaks have been seen to rise like it.</param>
internal sealed record LevelStep(int Day, double Size, bool IsWeekly, bool MayBeSurge)
{
    /// <summary>An older step no longer bends today's estimate.</summary>
    private const int RecentDays = 21;

    /// <summary>Cases a day before a step. What rises from fewer is a new cluster.</summary>
    private const double Established = 3;

    /// <summary>So many low days are a holiday, and no new level.</summary>
    private const int Holiday = 2;

    /// <summary>Cases by which the first week must be off.</summary>
    private const double LeastExcess = 60;

    /// <summary>In deviations of the series' own changes from week to week.</summary>
    private const double Deviations = 4;

    /// <summary>A day. Growth that has changed by more than this is a real turn.</summary>
    private const double LargestTurn = 0.04;

    /// <summary>The logarithm of a week's growth in a wave that is under way.</summary>
    private static readonly double Steep = Math.Log(1.35);

    /// <summary>No change in transmission gives this between two reports, however it goes on.</summary>
    public static double Absurd { get; } = Math.Log(8);

    /// <summary>The largest among the recent days, if there is any.</summary>
    public static LevelStep? In(CountSeries series)
    {
        var days = series.Values.Length;
        return Enumerable
            .Range(Math.Max(0, days - RecentDays), Math.Min(days, RecentDays))
            .Where(day => day >= 2 * Week.Days && series.ReportAt(day).Start == day)
            .Select(day => At(series, day))
            .OfType<LevelStep>()
            .MaxBy(step => Math.Abs(step.Size));
    }

    /// <summary>
    /// The logarithm of up to a week's counts over the same weekdays' of some weeks before. NaN if none is known in
    /// both.
    /// </summary>
    public static double Change(CountSeries series, int day, int days, int weeks = 1)
    {
        var now = 0.0;
        var then = 0.0;
        var known = 0;
        for (var each = Math.Max(day, weeks * Week.Days); each < Math.Min(day + days, series.Values.Length); each++)
        {
            var earlier = series.Values[each - (weeks * Week.Days)];
            if (series.Values[each] >= 0 && earlier >= 0)
            {
                now += series.Values[each];
                then += earlier;
                known++;
            }
        }

        return known == 0 ? double.NaN : Math.Log((now + 1) / (then + 1));
    }

    private static LevelStep? At(CountSeries series, int day)
    {
        var before = series.Over(day - Week.Days, day);
        var after = series.Over(day, day + Week.Days);
        if (
            before.Known < 5
            || before.Mean < Established
            || after.Known < 2
            || Math.Abs(after.Mean - before.Mean) * after.Known < LeastExcess
        )
        {
            return null;
        }

        var firstDays = series.ReportAt(day).End - day;
        var isWeekly = firstDays >= Feeds.Rhythm.ShortestWeek;
        if (after.Mean < before.Mean && after.Known <= Holiday)
        {
            return null;
        }

        var trend = Change(series, day - Week.Days, Week.Days);
        var change = Change(series, day, Week.Days);
        var sign = Math.Sign(after.Mean - before.Mean);

        // The jump must stand out against the trend, against no trend, and against the week before last, which a
        // holiday or a backlog in the last one does not touch.
        var size = change - trend;
        var surest = Math.Min(Math.Min(sign * size, sign * change), sign * Change(series, day, Week.Days, weeks: 2));
        var isCoarse = firstDays > 1 || after.Known == 2;
        var smallest = Math.Log(isCoarse ? 3 : 1.7);
        if (!(surest >= 0.8 * smallest && sign * size >= smallest))
        {
            return null;
        }

        var noise = Noise(series, day, isWeekly, before.Mean);
        var first = sign * (Change(series, day, firstDays) - trend);
        var last = sign * (Change(series, day - 1, 1) - trend);
        var isAbrupt = first >= 0.7 * sign * size && (isWeekly || !(last > 0.4 * sign * size));
        var standsOut = surest >= Math.Min(Absurd, Deviations * noise);
        var holds = Holds(series, day, sign, trend, size);
        var isTurn =
            Math.Min(first, surest) < Absurd && sign * Turn(series, day, isWeekly, trend, noise, sign) > LargestTurn;
        var mayBeSurge = sign > 0 && surest < SteepestSurge(isWeekly, before.Mean, trend);
        return isAbrupt && standsOut && holds && !isTurn
            ? new LevelStep(day, sign * surest, isWeekly, mayBeSurge)
            : null;
    }

    /// <summary>
    /// As a logarithm. One cluster can multiply a small count, influenza can rise sixfold in a week, and a wave that is
    /// already steep may leap.
    /// </summary>
    private static double SteepestSurge(bool isWeekly, double level, double trend) =>
        Math.Log(
            level < 20 ? 30
            : isWeekly ? (Math.Abs(trend) > Steep ? 6 : 4)
            : trend > Steep ? 3
            : 1
        );

    /// <summary>Whether nearly every day since is nearer the new level than the old.</summary>
    private static bool Holds(CountSeries series, int day, int sign, double trend, double size)
    {
        var offsets = Enumerable
            .Range(day, series.Values.Length - day)
            .Select(each => (Day: each, Weeks: 1 + ((each - day) / Week.Days)))
            .Select(each => sign * (Change(series, each.Day, 1, each.Weeks) - (each.Weeks * trend)))
            .Where(double.IsFinite)
            .ToList();
        return offsets.Count(offset => offset >= sign * size / 2) >= 0.85 * offsets.Count;
    }

    /// <summary>The deviation of the changes from week to week before a day, and at least that of chance.</summary>
    private static double Noise(CountSeries series, int day, bool isWeekly, double level)
    {
        var step = isWeekly ? Week.Days : 1;
        var changes = Enumerable
            .Range(1, isWeekly ? 8 : 21)
            .Select(back => Change(series, day - (back * step), step))
            .Where(double.IsFinite)
            .ToList();
        var middle = Series.Median(changes);
        var spread = 1.48 * Series.Median(changes.Select(change => Math.Abs(change - middle)));
        return Math.Max(spread, Math.Sqrt(2 / (level * step)));
    }

    /// <summary>
    /// By how much the daily growth since a day differs from that before it, less its standard error.
    /// </summary>
    private static double Turn(CountSeries series, int day, bool isWeekly, double trend, double noise, int sign)
    {
        if (series.Values.Length - day >= (isWeekly ? 2 * Week.Days : Week.Days + 3))
        {
            var turn = Change(series, day + Week.Days, Week.Days) - trend;
            return (turn - (sign * noise)) / Week.Days;
        }

        var points = Enumerable
            .Range(0, Week.Days)
            .Select(offset => (X: offset, Y: Change(series, day + offset, 1)))
            .Where(point => double.IsFinite(point.Y))
            .ToList();
        var middle = points.Average(point => point.X);
        var squares = points.Sum(point => Math.Pow(point.X - middle, 2));
        var slope = points.Sum(point => (point.X - middle) * point.Y) / squares;
        return slope - (sign * noise / Math.Sqrt(squares));
    }
}

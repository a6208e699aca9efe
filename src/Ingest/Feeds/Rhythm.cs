using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>
/// The days on which a measure was reported, and which of those reports are for a week. A feed may change from one
/// period to the other.
/// </summary>
/// <param name="isSparse">Whether days without cases have no row, so that a gap alone shows nothing.</param>
internal sealed class Rhythm(bool isSparse)
{
    /// <summary>A holiday can move a weekly report by a few days.</summary>
    public const int ShortestWeek = 4;

    public const int LongestWeek = 10;

    private readonly Dictionary<int, Period?> stated = [];
    private int lastAdded;

    /// <summary>Whether any report's period is left to be told from the dates.</summary>
    public bool IsInferred => stated.ContainsValue(null);

    /// <summary>Whether these days, in order, are all whole weeks apart, and too many for that to be chance.</summary>
    public static bool AreWeeksApart(IReadOnlyList<int> days) =>
        days.Count >= 4 && days.All(day => (day - days[0]) % Week.Days == 0) && Gaps(days).Contains(Week.Days);

    public static IEnumerable<int> Gaps(IReadOnlyList<int> days) => days.Zip(days.Skip(1), (a, b) => b - a);

    /// <summary>False if the day is known already.</summary>
    public bool Add(ReportDate date)
    {
        var isNew = date.End.DayNumber != lastAdded && stated.TryAdd(date.End.DayNumber, date.Period);
        lastAdded = date.End.DayNumber;
        return isNew;
    }

    /// <summary>As day numbers, in order.</summary>
    public List<int> Days(DateOnly through) => [.. stated.Keys.Where(day => day <= through.DayNumber).Order()];

    /// <summary>The day numbers of the weekly reports, as the days up to a date show them.</summary>
    public HashSet<int> WeekEnds(DateOnly through)
    {
        var days = Days(through);
        var inferred = isSparse ? (AreWeeksApart(days) ? days : []) : InWeeklyRuns(days);
        return [.. days.Where(day => stated[day] == Period.Week), .. inferred.Where(day => stated[day] is null)];
    }

    private static IEnumerable<int> InWeeklyRuns(List<int> days)
    {
        for (int start = 0, end; start < days.Count; start = end)
        {
            for (end = start + 1; end < days.Count && days[end] - days[end - 1] >= ShortestWeek; end++) { }

            var run = days[start..end];
            var exact = Gaps(run).Count(gap => gap == Week.Days);
            var isWeekly = exact >= (run.Count == days.Count ? 1 : 2) && 2 * exact >= run.Count - 1;

            // A run that follows daily reports starts with the last of those.
            foreach (var day in isWeekly || AreWeeksApart(run) ? run.Skip(start == 0 ? 0 : 1) : [])
            {
                yield return day;
            }
        }
    }
}

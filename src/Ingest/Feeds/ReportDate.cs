using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>The time that a value is for.</summary>
/// <param name="End">Its last day.</param>
/// <param name="Period">Null if neither the configuration nor the notation says.</param>
internal readonly record struct ReportDate(DateOnly End, Period? Period)
{
    public static ReportDate Of(DateOnly date, FeedSettings feed, WeekDay? datedBy) =>
        datedBy == WeekDay.Start
            ? new ReportDate(date.AddDays(Week.Days - 1), Pipeline.Model.Period.Week)
            : new ReportDate(date, feed.Period);

    /// <param name="week">As written.</param>
    /// <param name="feed">Its key overrides the notation.</param>
    /// <param name="header">It may name the system, and then overrides the notation too.</param>
    /// <param name="fault">Makes an error from its cause.</param>
    public static ReportDate Of(WeekText week, FeedSettings feed, string header, Func<string, Exception> fault)
    {
        var system = feed.Week
            ?? WeekText.SystemIn(header)
            ?? week.System
            ?? throw fault(
                "is not a date. If it is a week, set 'week: iso' (Monday to Sunday) or 'week: mmwr' "
                    + "(Sunday to Saturday)"
            );
        var start = week.Start(system)
            ?? throw fault(
                $"is no week: {week.Year} has no {system.ToString().ToUpperInvariant()} week {week.Number}. "
                    + "Check the key 'week', and that the year is the week's own"
            );
        return week.Day is { } day ? Of(start.AddDays(day - 1), feed, feed.WeekDatedBy)
            : feed.Period == Pipeline.Model.Period.Day ? throw fault("is a week, but the feed has 'period: day'")
            : Of(start, feed, WeekDay.Start);
    }
}

using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Writing;

/// <summary>How old data are, as the terminal, the pages, the schedule and the alerts all judge it.</summary>
/// <param name="LastDay">The last day of data.</param>
/// <param name="PeriodDays">The days that one report covers.</param>
internal sealed record DataAge(DateOnly LastDay, int PeriodDays)
{
    /// <summary>Enough for a weekend without reports.</summary>
    private const int DaysOfGrace = 3;

    /// <summary>A weekly feed also has a week for its next report to pass, and a week to publish it.</summary>
    public DateTimeOffset OldFrom =>
        new(
            LastDay.AddDays(1 + DaysOfGrace + (PeriodDays > 1 ? PeriodDays + Week.Days : 0)),
            TimeOnly.MinValue,
            TimeSpan.Zero
        );

    public static DataAge Of(Observations observations) => new(observations.LastDay, (int)observations.Period);

    public bool IsOld(DateTimeOffset now) => now >= OldFrom;

    public int Days(DateTimeOffset now) => DateOnly.FromDateTime(now.UtcDateTime).DayNumber - LastDay.DayNumber;

    /// <summary>Null while the data are current. <c>report.js</c> says the same by the reader's clock.</summary>
    public string? Caution(DateTimeOffset now) =>
        IsOld(now)
            ? $"The data are {Days(now)} days old: they end on {LastDay:O}. What follows describes that time, not today."
            : null;
}

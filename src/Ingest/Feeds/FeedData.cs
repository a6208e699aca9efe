using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.Feeds;

/// <summary>All feeds, joined on date and region.</summary>
internal sealed class FeedData(int regionCount, DateOnly? today)
{
    private readonly Reports?[] measures = new Reports?[Enum.GetValues<Measure>().Length];
    private readonly DateOnly?[] firstRows = new DateOnly?[regionCount];
    private readonly DateOnly[] lastAdded = new DateOnly[Enum.GetValues<Measure>().Length];
    private readonly FeedCalendar calendar = new(today, regionCount);
    private readonly HashSet<int> caseDays = [];

    public Reports? this[Measure measure]
    {
        get => measures[(int)measure];
        set => measures[(int)measure] = value;
    }

    /// <summary>The first date on which a feed of cases names the region, if only with a blank.</summary>
    public ref DateOnly? FirstRow(int region) => ref firstRows[region];

    /// <summary>Records that the table's current row has a value for a date.</summary>
    public void Add(Measure measure, DateOnly date, Table table)
    {
        if (lastAdded[(int)measure] == date)
        {
            return;
        }

        lastAdded[(int)measure] = date;
        if (measure != Measure.Confirmed || caseDays.Add(date.DayNumber))
        {
            calendar.Add(date, table);
        }
    }

    /// <summary>The last day with a value of any measure, up to a date by which there is one.</summary>
    public DateOnly LastValue(DateOnly through) => calendar.Last(through);

    /// <summary>The first and last day with cases, up to a date. Null if there is none.</summary>
    public (DateOnly First, DateOnly Last)? CasePeriod(DateOnly? through)
    {
        calendar.RefuseStrays(through ?? DateOnly.MaxValue);
        var days = caseDays.Where(day => !(day > through?.DayNumber)).Order().ToList();

        // The first of a weekly feed's counts is for the week before it.
        var lead =
            this[Measure.Confirmed]?.Kind == CountKind.Daily
            && days is [var a, var b, var c, ..]
            && b - a == c - b
            && b - a < 14
                ? b - a - 1
                : 0;
        return days.Count == 0 ? null : (DateOnly.FromDayNumber(days[0] - lead), DateOnly.FromDayNumber(days[^1]));
    }
}

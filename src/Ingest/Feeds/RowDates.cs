using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>Dates each row of one file: by a date, by a numbered week, or by the file's name.</summary>
internal sealed class RowDates
{
    private readonly FeedSettings feed;
    private readonly Table table;
    private readonly int? column;
    private readonly int? yearColumn;
    private readonly DateColumn? cells;
    private readonly ReportDate? ofFile;
    private readonly WeekDay? datedBy;
    private readonly CellCache<ReportDate?> cache = new();
    private readonly Dictionary<(string Year, string Week), ReportDate?> weeks = [];
    private (string Text, string Place)? midnight;
    private bool hasOtherTimes;

    public RowDates(FeedSettings feed, FeedDates dates, SourceFile file, Table table)
    {
        this.feed = feed;
        this.table = table;
        yearColumn = feed.YearColumn.Count > 0 ? FeedSettings.Require(table, feed.YearColumn) : null;
        column =
            feed.WeekColumn.Count > 0 ? FeedSettings.Require(table, feed.WeekColumn)
            : feed.DateColumn is [FeedSettings.FileName] ? null
            : FeedSettings.Find(table, feed.DateColumn);
        if (column is not { } found)
        {
            ofFile = ReportDate.Of(dates.InsteadOfColumn(file, table), feed, feed.WeekDatedBy);
            return;
        }

        cells = dates.InColumn(table, found);
        var isStart = feed.Period != Period.Day && NamesWeekStart(table.Headers[found]);
        datedBy = feed.WeekDatedBy ?? (isStart ? WeekDay.Start : null);
    }

    public IEnumerable<int> Columns => new[] { column, yearColumn }.OfType<int>();

    /// <summary>Whether the current row says that its date is not known.</summary>
    public bool IsBlank => column is { } found && NumberText.MeansUnknown(table.Text(found));

    public static bool NamesWeekStart(string header) =>
        Spelling.Has(header, "WEEK WOCHE SEMAINE SEMANA SETTIMANA")
        && Spelling.Has(header, "START BEGIN COMMENC ANFANG DEBUT INICIO INIZIO");

    /// <summary>Null if the current row holds no date.</summary>
    public ReportDate? Find()
    {
        if (column is not { } found)
        {
            return ofFile;
        }

        if (yearColumn is { } year)
        {
            return InColumns(year, found);
        }

        return cache.TryGet(table.Bytes(found), out var known) ? known : Remember(found, InCell(found));
    }

    /// <summary>For a row in which <see cref="Find"/> found none.</summary>
    public UnusableDataException Fault() =>
        yearColumn is { } year
            ? table.Fault(column!.Value, $"is not a week of the year '{Table.Shortened(table.Text(year))}'")
            : cells!.Fault(column!.Value);

    /// <summary>Call it after the last row.</summary>
    public void Judge(Remarks remarks)
    {
        if (midnight is var (text, place) && !hasOtherTimes && table.Format.TimeZone is null)
        {
            var finding = new Finding(
                null,
                "",
                null,
                $"{place}: time stamps such as '{text}' may be midnight east of Greenwich, and so a "
                    + "day later than in UTC",
                "read as UTC. Set 'time_zone' to the publisher's, or to UTC"
            );
            remarks.Add(finding, degrades: true);
        }
    }

    private ReportDate? Remember(int found, ReportDate? date) => cache.Add(table.Bytes(found), date);

    private ReportDate? InCell(int found)
    {
        var text = table.Text(found);
        if (table.Format.DateFormat is null && WeekText.Of(text) is { } week)
        {
            return ReportDate.Of(week, feed, table.Headers[found], cause => table.Fault(found, cause));
        }

        if (cells!.Find(found) is not { } date)
        {
            return null;
        }

        hasOtherTimes |= !TimeStamp.MayBeLocalMidnight(text);
        midnight ??= (text, table.Place);
        return ReportDate.Of(date, feed, datedBy);
    }

    private ReportDate? InColumns(int year, int found)
    {
        var key = (Year: table.Text(year), Week: table.Text(found));
        if (weeks.TryGetValue(key, out var known))
        {
            return known;
        }

        var headers = $"{table.Headers[year]} {table.Headers[found]}";
        return (WeekText.Of(key.Week) ?? WeekText.Of(key.Year, key.Week)) is { } week
            ? weeks[key] = ReportDate.Of(
                week with
                {
                    System = WeekText.SystemIn(table.Headers[found]) ?? week.System,
                },
                feed,
                headers,
                cause => table.Fault(found, cause)
            )
            : null;
    }
}

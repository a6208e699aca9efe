using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Guessing;

/// <summary>Where a feed seems to have its dates, and what it leaves open about them.</summary>
internal sealed class DateGuess
{
    private readonly FeedSample sample;
    private readonly DateOrder order = new();
    private readonly Dictionary<string, DateOnly?> days = [];

    /// <exception cref="UnusableDataException">It has none.</exception>
    public DateGuess(FeedSample sample, string file)
    {
        this.sample = sample;
        var dated = sample.Columns.Where(column => IsDateOrWeek(sample.Headers[column])).ToList();
        InHeader = dated.Count >= 2 ? dated : [];
        Columns = InHeader.Count > 0 ? [] : (FindDates() ?? FindWeeks() ?? FindYearAndWeek() ?? []);
        if (InHeader.Count + Columns.Count == 0 && !FeedDates.HoldsDate(file))
        {
            throw new UnusableDataException(
                $"{file}: found no dates or weeks, in a column, in the header or in the file's name."
            );
        }

        YearHeader = Columns is [var year, _] ? sample.Headers[year] : null;
        WeekHeader = Columns is [_, var week] ? sample.Headers[week] : null;
        DateHeader =
            Columns is [var only] ? sample.Headers[only]
            : InHeader.Count + Columns.Count == 0 ? FeedSettings.FileName
            : null;

        var texts = (
            Columns.Count > 0
                ? sample.Rows.Select(TextOf).Distinct()
                : InHeader.Select(column => sample.Headers[column])
        ).ToList();
        var weeks = texts.Select(WeekText.Of).OfType<WeekText>().ToList();
        var headers = string.Join(' ', Columns.Select(column => sample.Headers[column]));
        var isNamed = WeekText.SystemIn(headers) is not null || WeekText.SystemIn(WeekHeader ?? "") is not null;
        NeedsWeekSystem = !isNamed && weeks.Exists(each => each.System is null);
        NeedsTimeZone = texts.Count > 0 && texts.TrueForAll(TimeStamp.MayBeLocalMidnight);

        texts.ForEach(text => order.Add(text, DateText.Of(text, null)));
        OpenDate = texts.Find(text =>
            DateText.Of(text, null) is { IsDate: true, IsFixed: false } open && order.Read(open) is null
        );

        var numbers = texts.Select(Day).OfType<DateOnly>().Select(day => day.DayNumber).Distinct().Order().ToList();
        Period = Rhythm.AreWeeksApart(numbers) || weeks.Exists(each => each.Day is null) ? Period.Week : Period.Day;
        var isMarked =
            weeks.Count > 0 || RowDates.NamesWeekStart(headers) || ColumnNames.NamesWeekEnd(headers) || NeedsTimeZone;
        UnmarkedWeekday = Period == Period.Week && !isMarked ? DateOnly.FromDayNumber(numbers[0]).DayOfWeek : null;
    }

    /// <summary>The columns whose headers are dates.</summary>
    public IReadOnlyList<int> InHeader { get; }

    /// <summary>The column of dates, or those of the year and the week, or none.</summary>
    public IReadOnlyList<int> Columns { get; }

    public string? DateHeader { get; }

    public string? YearHeader { get; }

    public string? WeekHeader { get; }

    public Period Period { get; }

    /// <summary>A date that could be day first or month first, if the file does not settle that.</summary>
    public string? OpenDate { get; }

    public bool NeedsWeekSystem { get; }

    public bool NeedsTimeZone { get; }

    /// <summary>Of weekly dates that do not say whether they start or end their week.</summary>
    public DayOfWeek? UnmarkedWeekday { get; }

    /// <summary>Good enough to put values in order.</summary>
    public DateOnly? DayOf(string[] row) => Day(TextOf(row));

    public DateOnly? Day(string text)
    {
        if (!days.TryGetValue(text, out var day))
        {
            var date = DateText.Of(text, null);
            days[text] = day =
                WeekText.Of(text) is { } week ? week.Start(week.System ?? WeekSystem.Iso)?.AddDays((week.Day ?? 1) - 1)
                : date.IsFixed ? date.DayFirst
                : order.Read(date) ?? date.DayFirst;
        }

        return day;
    }

    private static bool IsDateOrWeek(string text) => DateText.Of(text, null).IsDate || WeekText.Of(text) is not null;

    private string TextOf(string[] row) =>
        string.Join('-', Columns.Select(column => Columns.Count == 1 ? row[column] : RegionIndex.Key(row[column])));

    /// <summary>
    /// A count can pass for a spreadsheet's serial or an epoch time, so a plain number needs a header that says date,
    /// or eight digits. A column with a single date says when the file was made, unless there is no other.
    /// </summary>
    private int[]? FindDates()
    {
        var found = sample
            .Columns.Where(column =>
                sample.Mostly(column, cell =>
                    DateText.Of(cell, null).IsDate
                    && (ColumnNames.IsDate(sample.Headers[column]) || cell.Length == 8 || !NumberText.Of(cell).IsNumber)
                )
            )
            .OrderByDescending(column =>
                (sample.Distinct(column).Skip(1).Any(), ColumnNames.IsDate(sample.Headers[column]))
            )
            .Take(1)
            .ToArray();
        return
            found is [var best] && (sample.Distinct(best).Skip(1).Any() || (FindWeeks() ?? FindYearAndWeek()) is null)
            ? found
            : null;
    }

    private int[]? FindWeeks() =>
        Where(
            (column, cell) =>
                WeekText.Of(cell) is not null
                && (
                    cell.Any(char.IsLetter)
                    || ColumnNames.IsWeek(sample.Headers[column])
                    || ColumnNames.IsDate(sample.Headers[column])
                )
        )
            is { } weeks
            ? [weeks]
            : null;

    private int[]? FindYearAndWeek() =>
        Where((column, cell) => ColumnNames.IsYear(sample.Headers[column]) && WeekText.Of(cell, "1") is not null)
            is { } year
        && Where((column, cell) => ColumnNames.IsWeek(sample.Headers[column]) && WeekText.Of("2020", cell) is not null)
            is { } week
            ? [year, week]
            : null;

    private int? Where(Func<int, string, bool> holds) =>
        sample
            .Columns.Where(column => sample.Mostly(column, cell => holds(column, cell)))
            .Select(column => (int?)column)
            .FirstOrDefault();
}

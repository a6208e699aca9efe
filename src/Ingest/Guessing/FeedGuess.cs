using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.SideTables;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Guessing;

/// <summary>A measure's header, null in a wide feed, and how it seems to count, null if nothing shows that.</summary>
internal sealed record GuessedMeasure(Measure Measure, string? Header, CountKind? Kind);

/// <summary>
/// How a feed seems to be laid out, from its header and values. It is a proposal for an operator to check, never used
/// to read a feed.
/// </summary>
internal sealed class FeedGuess
{
    private readonly FeedSample sample;
    private readonly DateOrder order = new();

    /// <param name="file">One of the feed's files.</param>
    /// <param name="regions">The configured regions, if there are any yet.</param>
    /// <exception cref="UnusableDataException">It is no table of counts by date and region.</exception>
    public FeedGuess(SourceFile file, RegionIndex? regions)
    {
        using var table = new Table(file);
        sample = new FeedSample(table);
        if (sample.Rows.Count == 0 || sample.Headers.Count < 2)
        {
            throw new UnusableDataException($"{file.Name}: is not a table with a header and rows.");
        }

        var dated = sample.Columns.Where(column => DateText.Of(sample.Headers[column], null).IsDate).ToList();
        IsWide = dated.Count >= 2;
        var date = IsWide ? null : FindDates();
        var texts = (date is { } column ? sample.Distinct(column) : dated.Select(day => sample.Headers[day])).ToList();
        texts.ForEach(text => order.Add(text, DateText.Of(text, null)));
        OpenDate = texts.Find(text =>
            DateText.Of(text, null) is { IsDate: true, IsFixed: false } open && order.Read(open) is null
        );
        DateHeader =
            IsWide ? null
            : date is not null ? sample.Headers[date.Value]
            : FeedDates.HoldsDate(file.Name) ? FeedSettings.FileName
            : throw new UnusableDataException(
                $"{file.Name}: found no dates, in a column, in the header or in the file's name."
            );

        var region = FindRegions(sample.Columns.Except(dated).Where(other => other != date), date, regions)
            ?? throw new UnusableDataException($"{file.Name}: found no column of regions.");
        RegionHeader = sample.Headers[region];
        Regions = [.. sample.Distinct(region)];
        var numeric = sample
            .Columns.Except(dated)
            .Where(other => other != date && other != region && sample.IsNumeric(other))
            .ToList();
        if (
            numeric.FindAll(other => ColumnNames.IsPopulation(sample.Headers[other]) && IsPopulation(other, region))
            is [var people, ..]
        )
        {
            PopulationHeader = sample.Headers[people];
            NationalTotal = RegionsFile
                .SumOfTheOthers([
                    .. sample.Rows.Select(row => new Region(row[region], FeedSample.Value(row[people]))).Distinct(),
                ])
                ?.Id;
        }

        Measures = IsWide ? [InWide(file.Name, dated)] : InLong(numeric, region, date);
        if (Measures.Count == 0)
        {
            throw new UnusableDataException($"{file.Name}: found no column of counts.");
        }
    }

    public bool IsWide { get; }

    public string? DateHeader { get; }

    /// <summary>A date that could be day first or month first, if the file does not settle that.</summary>
    public string? OpenDate { get; }

    public string RegionHeader { get; }

    public string? PopulationHeader { get; }

    /// <summary>The region whose population is that of all the others, if the feed shows one.</summary>
    public string? NationalTotal { get; }

    public IReadOnlyList<string> Regions { get; }

    public IReadOnlyList<GuessedMeasure> Measures { get; }

    private DateOnly? Day(string text)
    {
        var date = DateText.Of(text, null);
        return date.IsFixed ? date.DayFirst : order.Read(date) ?? date.DayFirst;
    }

    /// <summary>
    /// A count can pass for a spreadsheet's serial or an epoch time, so a plain number needs a header that says date,
    /// or eight digits.
    /// </summary>
    private int? FindDates() =>
        sample
            .Columns.Where(column =>
                sample.Mostly(column, cell =>
                    DateText.Of(cell, null).IsDate
                    && (ColumnNames.IsDate(sample.Headers[column]) || cell.Length == 8 || !NumberText.Of(cell).IsNumber)
                )
            )
            .OrderByDescending(column => ColumnNames.IsDate(sample.Headers[column]))
            .Select(column => (int?)column)
            .FirstOrDefault();

    /// <summary>
    /// The column that names the most configured regions; else one that tells the rows of a date apart, and is not a
    /// count.
    /// </summary>
    private int? FindRegions(IEnumerable<int> columns, int? date, RegionIndex? regions) =>
        columns
            .Where(column =>
                ColumnNames.IsRegion(sample.Headers[column])
                || !sample.IsNumeric(column)
                || Spelling.Fold(sample.Headers[column]) is "ID" or "CODE"
            )
            .Where(column => ColumnNames.Counted(sample.Headers[column]) is null || !sample.IsNumeric(column))
            .OrderByDescending(column =>
                (
                    regions is null ? 0 : sample.Distinct(column).Count(regions.Knows),
                    sample.Rows.DistinctBy(row => (row[column], date is { } day ? row[day] : "")).Count()
                        >= 0.95 * sample.Rows.Count,
                    ColumnNames.IsRegion(sample.Headers[column]),
                    !sample.IsNumeric(column)
                )
            )
            .Select(column => (int?)column)
            .FirstOrDefault();

    private bool IsPopulation(int column, int region) =>
        sample.Rows.DistinctBy(row => (row[region], row[column])).Count() == Regions.Count
        && !Regions.Contains("")
        && sample.Distinct(column).All(cell => FeedSample.Value(cell) >= 1);

    private GuessedMeasure InWide(string name, List<int> dated)
    {
        var days = dated.OrderBy(column => Day(sample.Headers[column])).ToList();
        return new GuessedMeasure(
            ColumnNames.Counted(Path.GetFileName(name)) ?? Measure.Confirmed,
            null,
            FeedSample.KindOf(sample.Rows.Select(row => days.Select(day => row[day])))
        );
    }

    /// <summary>
    /// Of several columns for a measure, totals are preferred, since they survive a missing day, and then the largest,
    /// since the others are its parts.
    /// </summary>
    private List<GuessedMeasure> InLong(List<int> numeric, int region, int? date)
    {
        var days = date is { } dates ? sample.Distinct(dates).ToDictionary(text => text, Day) : null;
        var series = sample.Rows.OrderBy(row => days?[row[date!.Value]]).GroupBy(row => row[region]).ToList();
        var named = numeric
            .Select(column => (Column: column, Measure: ColumnNames.Counted(sample.Headers[column])))
            .Where(entry => entry.Measure is not null)
            .ToList();
        var candidates =
            named.Count > 0
                ? named
                :
                [
                    .. numeric
                        .Where(column => !ColumnNames.IsPopulation(sample.Headers[column]))
                        .Select(column => (column, (Measure?)Measure.Confirmed)),
                ];
        return
        [
            .. candidates
                .Select(entry =>
                    (
                        Guess: new GuessedMeasure(
                            entry.Measure!.Value,
                            sample.Headers[entry.Column],
                            ColumnNames.Kind(sample.Headers[entry.Column])
                                ?? FeedSample.KindOf(series.Select(rows => rows.Select(row => row[entry.Column])))
                        ),
                        Sum: sample.Rows.Select(row => FeedSample.Value(row[entry.Column])).Where(double.IsFinite).Sum()
                    )
                )
                .GroupBy(entry => entry.Guess.Measure)
                .OrderBy(group => group.Key)
                .Select(group => group.MaxBy(entry => (entry.Guess.Kind == CountKind.Cumulative, entry.Sum)).Guess),
        ];
    }
}

using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.SideTables;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Guessing;

/// <summary>
/// How a feed seems to be laid out, from its header and values. It is a proposal for an operator to check, never used
/// to read a feed.
/// </summary>
internal sealed class FeedGuess
{
    private readonly FeedSample sample;
    private readonly int? region;
    private readonly StrataGuess strata;

    /// <param name="file">One of the feed's files.</param>
    /// <param name="format">What is known of it.</param>
    /// <param name="regions">The configured regions, if there are any yet.</param>
    /// <exception cref="UnusableDataException">It is no table of counts by date.</exception>
    public FeedGuess(SourceFile file, TableFormat format, RegionIndex? regions)
    {
        using var table = new Table(file, format);
        sample = new FeedSample(table);
        if (sample.Rows.Count == 0 || sample.Headers.Count < 2)
        {
            throw new UnusableDataException($"{file.Name}: is not a table with a header and rows.");
        }

        Dates = new DateGuess(sample, file.Name);
        var others = sample.Columns.Except(Dates.InHeader).Except(Dates.Columns).ToList();
        region = FindRegions(others, regions);
        RegionHeader = region is { } column ? sample.Headers[column] : null;
        others.RemoveAll(other => other == region);

        var numeric = others.FindAll(sample.IsNumeric);
        var counts = numeric.FindAll(other =>
            !ColumnNames.IsLabel(sample.Headers[other]) && !ColumnNames.IsPopulation(sample.Headers[other])
        );
        var byRegion = region is null && Dates.InHeader.Count == 0 ? RegionColumns(numeric, regions) : [];
        Layout =
            Dates.InHeader.Count > 0 ? FeedLayout.Wide
            : byRegion.Count > 0 ? FeedLayout.WideRegions
            : FeedLayout.Long;
        Regions = region is { } named
            ? [.. sample.Distinct(named)]
            : byRegion.ConvertAll(other => sample.Headers[other]);
        if (Regions.Count == 0 && regions?.Regions.Count > 1)
        {
            throw new UnusableDataException($"{file.Name}: found no column of regions, and no column for each region.");
        }

        strata = new StrataGuess(sample, [.. Dates.Columns, .. RegionKey], others.Except(counts).Except(byRegion));
        var measure = ColumnNames.Counted(Path.GetFileName(file.Name)) ?? Measure.Confirmed;
        Measures = Layout switch
        {
            FeedLayout.Wide => [Whole(measure, sample.Rows.Where(strata.Keeps).Select(InHeader))],
            FeedLayout.WideRegions => [Whole(measure, byRegion.SelectMany(SeriesOf))],
            _ => InLong(counts),
        };
        if (Measures.Count == 0)
        {
            throw new UnusableDataException($"{file.Name}: found no column of counts.");
        }

        Strata = Measures[0].Kind == CountKind.LineList ? [] : strata.Strata;
        var people = numeric.FindAll(other => ColumnNames.IsPopulation(sample.Headers[other]) && IsPopulation(other));
        PopulationHeader = people.Count > 0 ? sample.Headers[people[0]] : null;
        NationalTotal = people.Count > 0 ? SumOfTheOthers(people[0], Enumerable.Max) : SumOfTheOthers(counts);
    }

    public FeedLayout Layout { get; }

    public DateGuess Dates { get; }

    /// <summary>Null if the feed is about one place, or has a column for each region.</summary>
    public string? RegionHeader { get; }

    public string? PopulationHeader { get; }

    /// <summary>The region whose population or cases are those of all the others, if the feed shows one.</summary>
    public string? NationalTotal { get; }

    public IReadOnlyList<string> Regions { get; }

    public IReadOnlyList<GuessedStratum> Strata { get; }

    public IReadOnlyList<GuessedMeasure> Measures { get; }

    private int[] RegionKey => region is { } column ? [column] : [];

    /// <summary>
    /// The column that names the most configured regions; else one that tells the rows of a date apart, and is not a
    /// count, a kind of person or a row's own id.
    /// </summary>
    private int? FindRegions(List<int> columns, RegionIndex? regions)
    {
        var dates = sample.Combinations(Dates.Columns);
        var ranked = columns
            .Select(column => (Column: column, Header: sample.Headers[column], IsNumeric: sample.IsNumeric(column)))
            .Where(entry =>
                ColumnNames.IsRegion(entry.Header) || !entry.IsNumeric || Spelling.Fold(entry.Header) is "ID" or "CODE"
            )
            .Where(entry =>
                !entry.IsNumeric || (ColumnNames.Counted(entry.Header) is null && regions?.Knows(entry.Header) != true)
            )
            .Where(entry => !ColumnNames.IsDemographic(entry.Header))
            .Where(entry => dates == 1 || sample.Distinct(entry.Column).Count() < sample.Rows.Count)
            .Select(entry =>
                (
                    entry.Column,
                    Rank: (
                        Known: regions is null ? 0 : sample.Distinct(entry.Column).Count(regions.Knows),
                        TellsApart: sample.Combinations([entry.Column, .. Dates.Columns]) >= 0.95 * sample.Rows.Count,
                        IsNamed: ColumnNames.IsRegion(entry.Header),
                        !entry.IsNumeric
                    )
                )
            )
            .OrderByDescending(entry => entry.Rank)
            .ToList();
        if (ranked is not [var (best, rank), ..])
        {
            return null;
        }

        var isOnePlace = regions?.Regions.Count == 1 || dates == sample.Rows.Count;
        return rank.Known > 0 || (!isOnePlace && (rank.IsNamed || rank.TellsApart)) || (rank.IsNamed && regions is null)
            ? best
            : null;
    }

    /// <summary>
    /// Without configured regions to go by: several columns of numbers, none of which says what it counts.
    /// </summary>
    private List<int> RegionColumns(List<int> numeric, RegionIndex? regions)
    {
        var headers = numeric.ConvertAll(column => sample.Headers[column]);
        var namesRegions = regions is not null
            ? headers.Exists(regions.Knows)
            : headers.Count(header =>
                ColumnNames.Counted(header) is null
                && !ColumnNames.IsValue(header)
                && !ColumnNames.IsLabel(header)
                && !CountHeader.MayBeRate(header)
            ) >= Math.Max(2, 0.7 * headers.Count);
        return namesRegions ? numeric : [];
    }

    private bool IsPopulation(int column) =>
        region is not null
        && sample.Combinations([.. RegionKey, column]) == Regions.Count
        && !Regions.Contains("")
        && sample.Distinct(column).All(cell => FeedSample.Value(cell) >= 1);

    private string? SumOfTheOthers(List<int> counts) =>
        region is not null
        && Regions.Count > 3
        && counts.FindAll(column => Measures.Any(measure => measure.Header == sample.Headers[column]))
            is [var first, ..]
            ? SumOfTheOthers(first, Enumerable.Sum)
            : null;

    private string? SumOfTheOthers(int column, Func<IEnumerable<double>, double> amount) =>
        RegionsFile
            .SumOfTheOthers([
                .. sample
                    .Rows.Where(strata.Keeps)
                    .GroupBy(row => row[region!.Value], row => FeedSample.Value(row[column]))
                    .Select(rows => new Region(rows.Key, amount(rows.Where(double.IsFinite).DefaultIfEmpty(0)))),
            ])
            ?.Id;

    private GuessedMeasure Whole(Measure measure, IEnumerable<double[]> series)
    {
        var values = new KindGuess("", Dates.Period, series);
        return new GuessedMeasure(measure, null, values.Kind) { IsRate = values.IsRate };
    }

    private List<GuessedMeasure> InLong(List<int> counts)
    {
        var ones = counts.FindAll(column => sample.Distinct(column).All(cell => cell == "1"));
        if (strata.HasSeveralRows && counts.Count == ones.Count)
        {
            return [new GuessedMeasure(Measure.Confirmed, null, CountKind.LineList)];
        }

        // A number that each region keeps through time is an id, a size or a place.
        var isOneDate = sample.Combinations(Dates.Columns) == 1;
        var varying = counts.FindAll(column =>
            isOneDate
            || ColumnNames.Counted(sample.Headers[column]) is not null
            || sample.Combinations([.. RegionKey, column]) > Math.Max(1, Regions.Count)
        );
        var measures = MeasureGuess.Among(
            varying.ConvertAll(column =>
                (sample.Headers[column], new KindGuess(sample.Headers[column], Dates.Period, SeriesOf(column)))
            )
        );
        return strata.TellsRowsApart ? measures : measures.ConvertAll(measure => measure with { Kind = null });
    }

    private double[] InHeader(string[] row) =>
        OnCalendar(Dates.InHeader.Select(column => (Dates.Day(sample.Headers[column]), row[column])));

    private IEnumerable<double[]> SeriesOf(int column) =>
        sample
            .Rows.Where(strata.Keeps)
            .GroupBy(row => FeedSample.Key(row, [.. RegionKey, .. strata.Columns]))
            .Select(rows => OnCalendar(rows.Select(row => (Dates.DayOf(row), row[column]))));

    /// <summary>A value for each period from the first to the last, within the limit of days.</summary>
    private double[] OnCalendar(IEnumerable<(DateOnly? Day, string Cell)> cells)
    {
        var dated = cells.Select(entry => (Day: entry.Day?.DayNumber ?? 0, entry.Cell)).ToList();
        var last = dated.Max(entry => entry.Day);
        dated.RemoveAll(entry => entry.Day <= last - Limits.Days);
        var first = dated.Min(entry => entry.Day);
        var values = Series.Unknown(((last - first) / (int)Dates.Period) + 1);
        foreach (var (day, cell) in dated)
        {
            var value = CountRange.Of(cell)?.Middle is { } middle ? Math.Floor(middle) : FeedSample.Value(cell);
            values[(day - first) / (int)Dates.Period] = CountCells.IsCode(value) ? double.NaN : value;
        }

        return values;
    }
}

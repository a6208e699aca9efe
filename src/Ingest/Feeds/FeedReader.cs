using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>Joins feeds on date and region. Rows after <paramref name="through"/> are not looked at beyond their date.</summary>
internal sealed class FeedReader(RegionIndex regions, DateOnly? through)
{
    public FeedData Data { get; } = new(regions.Regions.Count);

    public void Read(FeedSettings feed, SourceFile file)
    {
        if (feed.Layout == FeedLayout.Wide)
        {
            ReadWide(feed, file);
            return;
        }

        var dates = DateColumn.Read(file, feed.DateColumn, feed.DateFormat);
        using var table = new Table(file);
        var (dateColumn, regionColumn) = (table.Require(feed.DateColumn), table.Require(feed.RegionColumn));
        var columns = Enum.GetValues<Measure>()
            .Select(measure => (measure, Column: feed.Columns.TryGetValue(measure, out var header) ? table.Require(header) : table.Find(measure.Name())))
            .Where(entry => entry.Column is not null).Select(entry => (Reports: For(entry.measure, feed), entry.Column!.Value)).ToList();
        if (columns.Count == 0)
        {
            throw new UnusableDataException($"{file.Name}: no column is tests, confirmed, recovered or deaths. Map them under 'columns'.");
        }

        while (table.Next())
        {
            if (dates[table.Text(dateColumn)] is var date && !(date > through) && regions.Find(table, regionColumn) is { } region)
            {
                columns.ForEach(entry => Add(entry.Reports, region, date, table, entry.Value));
            }
        }
    }

    private void Add(Reports reports, int region, DateOnly date, Table table, int column)
    {
        if (table.Number(column) is { } value)
        {
            ref var cell = ref reports[new RegionName(region, region)][date];
            cell = double.IsNaN(cell) || cell == value ? value : throw table.Fault(column, $"conflicts with an earlier {cell} for the same region on {date:O}");
            if (reports == Data[Measure.Confirmed])
            {
                Data.CaseDates.Add(date);
                Data.FirstRow(region) = Data.FirstRow(region) < date ? Data.FirstRow(region) : date;
            }
        }
    }

    private void ReadWide(FeedSettings feed, SourceFile file)
    {
        using var table = new Table(file);
        var (regionColumn, dates, reports) = (table.Require(feed.RegionColumn), DateColumn.InHeaders(table, feed.DateFormat), For(feed.WideMeasure, feed));
        var columns = table.Headers.Index().Where(header => dates.ContainsKey(header.Item) && !(dates[header.Item] > through)).ToList();
        while (table.Next())
        {
            if (regions.Find(table, regionColumn) is { } region)
            {
                columns.ForEach(header => Add(reports, region, dates[header.Item], table, header.Index));
            }
        }
    }

    private Reports For(Measure measure, FeedSettings feed)
    {
        var reports = Data[measure] ??= new Reports(feed.Counts, feed.Source.Name, regions.Regions.Count);
        return reports.Kind == feed.Counts ? reports : throw new UnusableDataException(
            $"{feed.Source.Name}: gives {measure.Name()} with other 'counts' than an earlier feed. One measure must be all cumulative or all daily.");
    }
}

using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>
/// Joins feeds on date and region. Rows after the date <c>through</c> are not looked at beyond their date.
/// </summary>
internal sealed class FeedReader
{
    private static readonly string[] TotalWords = ["CUM", "KUM", "SUM"];

    private readonly RegionIndex regions;
    private readonly UnknownRegions unknown;
    private readonly Remarks remarks;
    private readonly DateOnly? through;
    private readonly FeedData data;

    /// <summary>
    /// A cell that two rows disagree on. The feeds are read again to find the first, so that no cell need remember its
    /// line.
    /// </summary>
    private (Cell Cell, string Fault)? conflict;
    private DateOnly? firstRepeat;

    private FeedReader(
        RegionIndex regions,
        UnknownRegions unknown,
        Remarks remarks,
        DateOnly? through,
        DateOnly? today
    ) =>
        (this.regions, this.unknown, this.remarks, this.through, data) = (
            regions,
            unknown,
            remarks,
            through,
            new FeedData(regions.Regions.Count, today)
        );

    public static FeedData Read(
        IReadOnlyList<FeedSettings> feeds,
        SourceSet files,
        RegionIndex regions,
        UnknownRegions unknown,
        Remarks remarks,
        DateOnly? through
    )
    {
        try
        {
            return new FeedReader(regions, unknown, remarks, through, files.FetchedOn).Read(feeds, files);
        }
        catch (ConflictException found)
        {
            return new FeedReader(regions, unknown, remarks, through, files.FetchedOn)
            {
                conflict = (found.Cell, found.Message),
            }.Read(feeds, files);
        }
    }

    private FeedData Read(IReadOnlyList<FeedSettings> feeds, SourceSet files)
    {
        foreach (var feed in feeds)
        {
            var dates = new FeedDates(feed, files[feed.Source]);
            var columns = new MappedColumns(feed, feeds);
            foreach (var file in files[feed.Source])
            {
                if (feed.DateColumn is [FeedSettings.FileName] && dates.InName(file) > through)
                {
                    continue;
                }

                using var table = feed.Open(file);
                if (feed.Layout == FeedLayout.Wide)
                {
                    ReadWide(feed, table, dates);
                }
                else
                {
                    ReadLong(feed, table, dates, columns, file);
                }

                if (firstRepeat is not null)
                {
                    remarks.Add(
                        new Finding(
                            firstRepeat,
                            "",
                            null,
                            $"{table.Name} repeats values for the same region and date",
                            "each counted once"
                        )
                    );
                    firstRepeat = null;
                }
            }

            columns.Judge(remarks);
        }

        return data;
    }

    private void ReadLong(FeedSettings feed, Table table, FeedDates dates, MappedColumns mapped, SourceFile file)
    {
        var dateColumn = feed.DateColumn is [FeedSettings.FileName] ? null : FeedSettings.Find(table, feed.DateColumn);
        DateOnly? fileDate = dateColumn is null ? dates.InsteadOfColumn(file, table) : null;
        var regionColumn = FeedSettings.Find(table, feed.RegionColumn)
            ?? throw table.Start.Missing(feed.RegionColumn[0]);
        var columns = mapped.In(table);
        var reports = columns.ConvertAll(entry => For(entry.Measure, feed, table, table.Headers[entry.Column]));
        var cells = dateColumn is null ? null : dates.InColumn(table, dateColumn.Value);
        var last = (DateOnly?)null;
        while (table.Next())
        {
            var day = fileDate ?? cells!.Find(dateColumn!.Value);
            if (day > through)
            {
                continue;
            }

            if (regions.Find(table, regionColumn) is not { } name)
            {
                unknown.Add(table, regionColumn, day);
                continue;
            }

            var date = day ?? cells!.Read(dateColumn!.Value);
            last = last > date ? last : date;
            for (var i = 0; i < columns.Count; i++)
            {
                Add(reports[i], new Cell(columns[i].Measure, name, date), table, columns[i].Column);
            }
        }

        mapped.Close(table, columns, last);
    }

    private void ReadWide(FeedSettings feed, Table table, FeedDates dates)
    {
        var regionColumn = FeedSettings.Find(table, feed.RegionColumn)
            ?? throw table.Start.Missing(feed.RegionColumn[0]);
        var columns = dates.InHeader(table).FindAll(entry => entry.Column != regionColumn && !(entry.Date > through));
        var reports = For(feed.WideMeasure, feed, table, "");
        while (columns.Count > 0 && table.Next())
        {
            if (regions.Find(table, regionColumn) is not { } name)
            {
                unknown.Add(table, regionColumn);
                continue;
            }

            foreach (var (column, date) in columns)
            {
                Add(reports, new Cell(feed.WideMeasure, name, date), table, column);
            }
        }
    }

    private void Add(Reports reports, Cell cell, Table table, int column)
    {
        var (measure, name, date) = cell;
        if (measure == Measure.Confirmed && !(data.FirstRow(name.Region) <= date))
        {
            data.FirstRow(name.Region) = date;
        }

        if (table.Count(column) is not { } value)
        {
            return;
        }

        if (conflict is { } sought && sought.Cell == cell)
        {
            throw new UnusableDataException($"{sought.Fault} ({table.Place}).");
        }

        data.Add(measure, date, table);
        ref var stored = ref reports[name][date];
        if (stored == value)
        {
            firstRepeat = firstRepeat < date ? firstRepeat : date;
        }

        stored =
            double.IsNaN(stored) || stored == value
                ? value
                : throw new ConflictException(
                    cell,
                    table
                        .Fault(
                            column,
                            $"conflicts with an earlier {stored} for {regions.Regions[name.Region].Id} on {date:O}"
                        )
                        .Message.TrimEnd('.')
                );
    }

    private Reports For(Measure measure, FeedSettings feed, Table table, string header)
    {
        var reports = data[measure] ??= new Reports(feed.Counts, table.Name, regions.Regions.Count)
        {
            IsNamedAsTotal = TotalWords.Any(Spelling.Fold(header).Contains),
        };
        return reports.Kind == feed.Counts
            ? reports
            : throw new UnusableDataException(
                $"{table.Name}: gives {measure.Name()} with other 'counts' than {reports.Origin}. "
                    + "One measure must be all cumulative or all daily."
            );
    }

    private readonly record struct Cell(Measure Measure, RegionName Name, DateOnly Date);

    private sealed class ConflictException(Cell cell, string message) : UnusableDataException(message)
    {
        public Cell Cell => cell;
    }
}

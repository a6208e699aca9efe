using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>Says when each row of one file was published: by a column, or by the file's name.</summary>
internal sealed class RowVersions
{
    private readonly Table table;
    private readonly DateColumn? cells;
    private readonly DateOnly ofFile;

    public RowVersions(FeedSettings feed, FeedDates dates, SourceFile file, Table table)
    {
        this.table = table;
        if (feed.VersionColumn is [FeedSettings.FileName])
        {
            ofFile = dates.InName(file)
                ?? throw new UnusableDataException($"{file.Name}: its name holds no date to take its version from.");
            return;
        }

        Column = FeedSettings.Require(table, feed.VersionColumn);
        cells = dates.InColumn(table, Column.Value);
    }

    public int? Column { get; }

    /// <summary>
    /// Null if the current row has none. A publisher's own <c>date_format</c> seldom extends to its time stamps.
    /// </summary>
    public DateOnly? Find() =>
        Column is not { } column
            ? ofFile
            : cells!.Find(column)
                ?? (DateText.Of(table.Text(column), null) is { IsFixed: true } date ? date.DayFirst : null);

    /// <summary>For a row in which <see cref="Find"/> found none.</summary>
    public UnusableDataException Fault() =>
        table.Fault(Column!.Value, "is not a date. A version is the date on which the value was published");
}

using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>What one value of a feed is for.</summary>
internal readonly record struct Cell(Measure Measure, RegionName Name, ReportDate Date, int Stratum)
{
    /// <summary>The date on which it was published, if the feed says.</summary>
    public DateOnly Version { get; init; }
}

/// <summary>
/// A row that gives a cell another value than an earlier one did. The feeds are read again to find that one, so that no
/// cell need remember its line.
/// </summary>
internal sealed class Conflict(Cell cell, Table table, int column, string cause)
    : UnusableDataException(table.Fault(column, cause).Message)
{
    private readonly Dictionary<string, string> row = Cells(table);

    public bool IsAbout(Cell other) =>
        (cell.Measure, cell.Name, cell.Date.End) == (other.Measure, other.Name, other.Date.End)
        && (cell.Stratum, cell.Version) == (other.Stratum, other.Version);

    /// <summary>The whole fault, once a table stands at the earlier row.</summary>
    public UnusableDataException With(Table earlier, FeedSettings feed)
    {
        var read = feed.Headers.Except(feed.Where.Select(filter => filter.Header)).Select(Spelling.Fold).ToHashSet();
        var differing = Cells(earlier)
            .Where(entry => row.GetValueOrDefault(entry.Key, entry.Value) != entry.Value)
            .Where(entry => !read.Contains(Spelling.Fold(entry.Key)))
            .Where(entry => feed.Layout == FeedLayout.Long || !NumberText.Of(entry.Value).IsNumber)
            .ToList();

        // Other numbers, such as rates, differ because the counts do.
        var labels = differing.FindAll(entry =>
            !NumberText.Of(entry.Value).IsNumber || !NumberText.Of(row[entry.Key]).IsNumber
        );
        var named = labels.Count > 0 ? labels : differing;
        var fault = $"{Message.TrimEnd('.')} ({earlier.Place}).";
        if (named.Count == 0)
        {
            return new UnusableDataException(fault);
        }

        var (header, value) = named[0];
        if (feed.VersionColumn.Count == 0 && DateText.Of(value, null).IsDate && DateText.Of(row[header], null).IsDate)
        {
            return new UnusableDataException(
                $"{fault} The rows differ in '{header}' ('{value}', then '{row[header]}'). If that is the date on "
                    + $"which a value was published, add 'version: {header}' under 'columns'. "
                    + "If each row is a case, set 'counts: line-list'."
            );
        }

        var differences = named.Select(entry => $"'{entry.Key}' ('{entry.Value}', then '{row[entry.Key]}')");
        return new UnusableDataException(
            $"{fault} The rows differ in {Warning.Listing(differences, 4)}. "
                + $"Keep one kind of row with 'where: {{{header}: \"{value}\"}}', add them up with "
                + $"'sum_over: [{header}]', "
                + "or set 'counts: line-list' if each row is a case."
        );
    }

    private static Dictionary<string, string> Cells(Table table) =>
        table
            .Headers.Index()
            .Where(header => header.Item != "")
            .Select(header => (Header: Table.Shortened(header.Item), Text: Table.Shortened(table.Text(header.Index))))
            .DistinctBy(entry => entry.Header)
            .ToDictionary();
}

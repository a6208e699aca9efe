using EpiNet.Ingest.Repair;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>Which of a long feed's files have which measures. A column may be missing from some files of a glob, but not from all.</summary>
/// <param name="feed">The one being read.</param>
/// <param name="feeds">All of them. One source can be listed twice, for its totals and for its daily counts, and each entry keeps what it maps.</param>
internal sealed class MappedColumns(FeedSettings feed, IReadOnlyList<FeedSettings> feeds)
{
    private readonly List<(Measure Measure, UnusableDataException Fault, DateOnly? Last)> absences = [];
    private readonly Dictionary<Measure, DateOnly> lastPresent = [];

    public List<(Measure Measure, int Column)> In(Table table)
    {
        var found = new List<(Measure Measure, int Column)>();
        foreach (var measure in Enum.GetValues<Measure>())
        {
            var isAnothers = !feed.Columns.ContainsKey(measure) && feeds.Any(other => other.Source.Name == feed.Source.Name && other.Counts != feed.Counts && other.Columns.ContainsKey(measure));
            if (!isAnothers && FeedSettings.Find(table, feed.HeadersOf(measure)) is { } column)
            {
                found.Add((measure, column));
            }
        }

        // A header that is mapped to one measure is not also read as the measure of its own name.
        found.RemoveAll(entry => !feed.Columns.ContainsKey(entry.Measure) && found.Any(other => other.Column == entry.Column && other != entry));
        return found.Count > 0 ? found : throw Missing(table, feed.Columns.Keys.DefaultIfEmpty(Measure.Confirmed).First());
    }

    /// <summary>Records what a file had, once its last date is known.</summary>
    public void Close(Table table, List<(Measure Measure, int Column)> found, DateOnly? last)
    {
        foreach (var (measure, _) in found)
        {
            lastPresent[measure] = lastPresent.GetValueOrDefault(measure) is var before && last > before ? last.Value : before;
        }

        absences.AddRange(feed.Columns.Keys.Except(found.Select(entry => entry.Measure)).Select(measure => (measure, Missing(table, measure), last)));
    }

    /// <exception cref="UnusableDataException">No file has a mapped column, or the newest has lost its cases.</exception>
    public void Judge(Remarks remarks)
    {
        foreach (var (measure, fault, last) in absences)
        {
            var isNewest = last > lastPresent.GetValueOrDefault(measure);
            if (!lastPresent.ContainsKey(measure) || (isNewest && measure == Measure.Confirmed))
            {
                throw fault;
            }
        }

        foreach (var files in absences.Where(absence => absence.Last is not null).GroupBy(absence => (absence.Measure, IsNewest: absence.Last > lastPresent[absence.Measure])))
        {
            var (measure, fault, last) = files.MinBy(absence => absence.Last);
            remarks.Add(new Finding(last, "", measure, fault.Message.TrimEnd('.'), $"{measure.Name()} unknown where a file lacks the column"), files.Key.IsNewest);
        }
    }

    private UnusableDataException Missing(Table table, Measure measure) => table.Missing(feed.HeadersOf(measure)[0], feed.Headers);
}

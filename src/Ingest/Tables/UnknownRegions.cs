using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary>
/// The names that stand for no configured region, such as national totals and "unassigned". Their rows are left out,
/// never silently.
/// </summary>
internal sealed class UnknownRegions(IEnumerable<string> ignored)
{
    private readonly HashSet<string> ignoredKeys = [.. ignored.Select(RegionIndex.Key)];
    private readonly Dictionary<string, Entry> entries = [];
    private readonly CellCache<Entry> cache = new();

    /// <summary>Notes the current row's name. A row without a date holds for all dates.</summary>
    public void Add(Table table, int column, DateOnly? date = null)
    {
        if (!cache.TryGet(table.Bytes(column), out var entry))
        {
            var text = Table.Shortened(table.Text(column));
            entries.TryAdd(text, new Entry(text, ignoredKeys.Contains(RegionIndex.Key(table.Text(column)))));
            entry =
                entries.Count <= Limits.Regions
                    ? cache.Add(table.Bytes(column), entries[text])
                    : throw table.Fault(
                        column,
                        $"is past the limit of {Limits.Regions:N0} names that "
                            + "are not configured regions. Is this the right column?"
                    );
        }

        if ((date ?? DateOnly.MinValue) < entry.Since)
        {
            entry.Since = date ?? DateOnly.MinValue;
            entry.File = table.Name;
        }
    }

    /// <summary>Notes a name in a file's header.</summary>
    public void Add(string header, string file)
    {
        var text = Table.Shortened(header);
        entries[text] = new Entry(text, ignoredKeys.Contains(RegionIndex.Key(header)))
        {
            Since = DateOnly.MinValue,
            File = file,
        };
    }

    /// <summary>Those met by a date that the configuration does not ignore.</summary>
    public IEnumerable<string> Names(DateOnly last) =>
        By(last).Where(entry => !entry.IsIgnored).Select(entry => entry.Text);

    public IEnumerable<Finding> Findings(DateOnly last) =>
        By(last)
            .Select(entry => new Finding(
                null,
                entry.Text,
                null,
                $"not a configured region, in {entry.File}",
                entry.IsIgnored ? "left out, as ignore_regions says" : "left out"
            ));

    public IEnumerable<Warning> Warnings(DateOnly last) =>
        By(last)
            .Where(entry => !entry.IsIgnored)
            .GroupBy(entry => entry.File, entry => $"'{entry.Text}'")
            .Select(file => new Warning(
                Topic.Data,
                $"{file.Key}: left out {Warning.Listing(file)}, "
                    + "not among the configured regions. List them under ignore_regions if that is right."
            ));

    private IEnumerable<Entry> By(DateOnly last) =>
        entries.Values.Where(entry => entry.Since <= last).OrderBy(entry => entry.Text, StringComparer.Ordinal);

    private sealed record Entry(string Text, bool IsIgnored)
    {
        public DateOnly Since { get; set; } = DateOnly.MaxValue;

        public string File { get; set; } = "";
    }
}

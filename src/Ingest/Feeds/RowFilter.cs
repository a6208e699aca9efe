using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>A feed's <c>where</c>, over all its files.</summary>
internal sealed class RowFilter(FeedSettings feed)
{
    private const int MostRemembered = 200;

    private readonly List<Condition> conditions =
    [
        .. feed.Where.Select(filter => new Condition(filter.Header, filter.Values)),
    ];
    private int[] columns = [];
    private string file = "";
    private bool anyRow;
    private bool anyKept;

    public IReadOnlyList<int> Columns => columns;

    /// <summary>What is compared. Signs and punctuation stay, since 1-4 is not 14.</summary>
    public static string Key(string text) =>
        (text.Any(char.IsLetter) ? text : RegionIndex.Key(text)).Replace('–', '-').Replace(" ", "").ToUpperInvariant();

    public void Open(Table table)
    {
        columns = [.. conditions.Select(condition => table.Require(condition.Header))];
        file = table.Name;
    }

    public bool Keeps(Table table)
    {
        var keeps = true;
        for (var i = 0; i < columns.Length; i++)
        {
            keeps &= conditions[i].Holds(table, columns[i]);
        }

        anyRow = true;
        anyKept |= keeps;
        return keeps;
    }

    /// <exception cref="UnusableDataException">It kept no row.</exception>
    public void Judge(Remarks remarks)
    {
        foreach (var condition in anyRow ? conditions : [])
        {
            var unmet = condition.Values.Where(value => !condition.Met.Contains(Key(value))).ToList();
            var text = $"{file}: no row has {Quoted(unmet)} in column '{condition.Header}', which 'where' asks for";
            if (condition.Met.Count == 0)
            {
                throw new UnusableDataException($"{text}. The column holds {Quoted(condition.Seen)}.");
            }

            if (unmet.Count > 0)
            {
                remarks.Add(text, $"the other values kept. The column holds {Quoted(condition.Seen)}", warns: true);
            }
        }

        if (anyRow && !anyKept)
        {
            throw new UnusableDataException($"{file}: no row meets all the conditions of 'where' at once.");
        }
    }

    private static string Quoted(IEnumerable<string> values) =>
        Warning.Listing(values.Select(value => $"'{Table.Shortened(value)}'"), 12);

    private sealed record Condition(string Header, IReadOnlyList<string> Values)
    {
        private readonly HashSet<string> keys = [.. Values.Select(Key)];
        private readonly CellCache<bool> cache = new();

        public SortedSet<string> Seen { get; } = new(StringComparer.Ordinal);

        public HashSet<string> Met { get; } = [];

        public bool Holds(Table table, int column)
        {
            if (cache.TryGet(table.Bytes(column), out var known))
            {
                return known;
            }

            var text = table.Text(column);
            var holds = keys.Contains(Key(text));
            if (holds)
            {
                Met.Add(Key(text));
            }

            if (Seen.Count < MostRemembered)
            {
                Seen.Add(text);
            }

            return cache.Add(table.Bytes(column), holds);
        }
    }
}

using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary>Finds the region that a file's text stands for, and remembers the texts that stand for none.</summary>
internal sealed class RegionIndex(IReadOnlyList<Region> regions, IReadOnlyDictionary<string, int> byKey, IEnumerable<string> ignored)
{
    private readonly HashSet<string> ignoredKeys = [.. ignored.Select(Key)];
    private readonly Dictionary<string, int?> seen = [];
    private readonly List<(string File, string Text)> unknown = [];

    public IReadOnlyList<Region> Regions => regions;

    /// <summary>In the order met, without those that the configuration ignores.</summary>
    public IReadOnlyList<(string File, string Text)> Unknown => unknown;

    /// <summary>What is compared: letters and digits in one case, or a whole number without its leading zeros.</summary>
    public static string Key(string text)
    {
        var whole = text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;
        var key = whole.Length > 0 && whole.All(char.IsAsciiDigit)
            ? whole.TrimStart('0')
            : string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        return key.Length > 0 ? key : text.TrimStart('\'');
    }

    public int? Find(Table table, int column)
    {
        var text = table.Text(column);
        if (!seen.TryGetValue(text, out var region))
        {
            var key = Key(text);
            seen[text] = region = byKey.TryGetValue(key, out var index) ? index : null;
            if (region is null && !ignoredKeys.Contains(key))
            {
                unknown.Add((table.Name, text));
            }
        }

        return region;
    }

    public int Require(Table table, int column) => Find(table, column) ?? throw table.Fault(
        column, $"is not a configured region. The nearest is '{Spelling.Nearest(table.Text(column), regions.Select(region => region.Id))}'");
}

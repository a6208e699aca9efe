using EpiNet.Ingest.Formats;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary>
/// Finds the region that a file's text stands for: by id, name or alias, as written or else however it is spelt.
/// </summary>
internal sealed class RegionIndex
{
    private readonly Dictionary<string, List<RegionName>> exact = [];
    private readonly Dictionary<string, List<RegionName>> loose = [];
    private readonly CellCache<RegionName?> cache = new();

    /// <param name="regions">With distinct ids.</param>
    /// <param name="aliases">Each with its region's index.</param>
    public RegionIndex(IReadOnlyList<Region> regions, IEnumerable<(string Text, int Region)> aliases)
    {
        Regions = regions;
        foreach (var (i, region) in regions.Index())
        {
            Enter(region.Id, new RegionName(i, i), isId: true);
        }

        foreach (var (i, region) in regions.Index().Where(entry => entry.Item.Name is not null))
        {
            Enter(region.Name!, new RegionName(i, i), isId: false);
        }

        foreach (var (number, (text, region)) in aliases.Index())
        {
            Enter(text, new RegionName(region, regions.Count + number), isId: false);
        }
    }

    public IReadOnlyList<Region> Regions { get; }

    /// <summary>
    /// What is compared: the folded text, or a whole number without leading zeros and a spreadsheet's <c>.0</c>.
    /// </summary>
    public static string Key(string text)
    {
        var whole = (text is [.., '.' or ',', '0'] ? text[..^2] : text).TrimStart('\'');
        return whole.Length > 0 && whole.All(char.IsAsciiDigit) ? whole.TrimStart('0').PadLeft(1, '0')
            : text.Any(char.IsLetter) ? Spelling.Fold(text)
            : text.TrimStart('\'');
    }

    /// <exception cref="UnusableDataException">The text fits more than one region.</exception>
    public RegionName? Find(Table table, int column)
    {
        if (cache.TryGet(table.Bytes(column), out var known))
        {
            return known;
        }

        var text = table.Text(column);
        var names = Candidates(text)
            ?? TextEncodings
                .OtherReadings(table.Bytes(column).ToArray())
                .Select(Candidates)
                .FirstOrDefault(found => found is not null);
        return names is { Count: > 1 }
            ? throw table.Fault(column, CouldBe(names))
            : cache.Add(table.Bytes(column), names?[0]);
    }

    /// <summary>The region that a column is headed by.</summary>
    /// <exception cref="UnusableDataException">The header fits more than one.</exception>
    public RegionName? InHeader(Table table, int column) =>
        Candidates(table.Headers[column]) switch
        {
            null => null,
            [var only] => only,
            var names => throw table.Fault($"the header '{Table.Shortened(table.Headers[column])}' {CouldBe(names)}"),
        };

    public bool Knows(string text) => Candidates(text) is not null;

    /// <summary>Null unless the text fits exactly one region.</summary>
    public int? Only(string text) => Candidates(text) is [var only] ? only.Region : null;

    public int Require(Table table, int column) =>
        Find(table, column)?.Region
        ?? throw table.Fault(
            column,
            "is not a configured region. "
                + $"The nearest is '{Spelling.Nearest(table.Text(column), Regions.Select(region => region.Id))}'"
        );

    private string CouldBe(List<RegionName> names) =>
        $"could be {Warning.Listing(names.Select(name => Regions[name.Region].Id))}. Use ids, or names that differ";

    /// <summary>An id that looks like a formula is published with an apostrophe before it.</summary>
    private List<RegionName>? Candidates(string text) =>
        exact.GetValueOrDefault(text)
        ?? (text.StartsWith('\'') ? exact.GetValueOrDefault(text[1..]) : null)
        ?? loose.GetValueOrDefault(Key(text));

    private void Enter(string text, RegionName name, bool isId)
    {
        Enter(exact, text, name, isId, id => id);
        Enter(loose, Key(text), name, isId, Key);
        if (text.Any(letter => char.ToUpperInvariant(letter) is 'Ä' or 'Ö' or 'Ü'))
        {
            Enter(
                loose,
                Key(text.ToUpperInvariant().Replace("Ä", "AE").Replace("Ö", "OE").Replace("Ü", "UE")),
                name,
                isId: false,
                Key
            );
        }
    }

    /// <summary>An id wins over another region's name or alias.</summary>
    private void Enter(
        Dictionary<string, List<RegionName>> index,
        string key,
        RegionName name,
        bool isId,
        Func<string, string> keyOf
    )
    {
        if (!index.TryGetValue(key, out var names))
        {
            index[key] = [name];
        }
        else if (
            names.Count < 10
            && names.TrueForAll(other => other.Region != name.Region)
            && (isId || keyOf(Regions[names[0].Region].Id) != key)
        )
        {
            names.Add(name);
        }
    }
}

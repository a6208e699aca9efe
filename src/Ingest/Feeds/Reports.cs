using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.Feeds;

/// <summary>One measure's values as published, before any repair.</summary>
/// <param name="kind">As configured.</param>
/// <param name="origin">The source, for messages.</param>
/// <param name="regionCount">How many regions are configured.</param>
internal sealed class Reports(CountKind kind, string origin, int regionCount)
{
    private readonly List<DatedValues>?[] byRegion = new List<DatedValues>?[regionCount];
    private DatedValues?[] byName = new DatedValues?[regionCount];

    public CountKind Kind => kind;

    public string Origin => origin;

    /// <summary>Whether the column's header says that it holds running totals.</summary>
    public bool IsNamedAsTotal { get; init; }

    public DatedValues this[RegionName name]
    {
        get
        {
            if (name.Number >= byName.Length)
            {
                Array.Resize(ref byName, 2 * name.Number);
            }

            if (byName[name.Number] is not { } values)
            {
                (byRegion[name.Region] ??= []).Add(byName[name.Number] = values = new DatedValues());
            }

            return values;
        }
    }

    /// <summary>One entry for each name under which the region was published.</summary>
    public IReadOnlyList<DatedValues> Of(int region) => byRegion[region] ?? [];
}

using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.Feeds;

internal enum CountKind
{
    Cumulative,
    Daily,
}

internal enum FeedLayout
{
    /// <summary>A row for each date and region.</summary>
    Long,

    /// <summary>A row for each region and a column for each date.</summary>
    Wide,
}

/// <summary>One entry of <c>feeds</c>.</summary>
internal sealed record FeedSettings(Source Source)
{
    public const string DefaultDateColumn = "date";

    /// <summary>As the date's column, takes the date from each file's name.</summary>
    public const string FileName = "file-name";

    public CountKind Counts { get; init; } = CountKind.Cumulative;

    public FeedLayout Layout { get; init; } = FeedLayout.Long;

    /// <summary>What the cells of a wide feed count.</summary>
    public Measure WideMeasure { get; init; } = Measure.Confirmed;

    /// <summary>
    /// Like every mapped column, a list of the headers that it has had. The first one that a file has is read.
    /// </summary>
    public IReadOnlyList<string> DateColumn { get; init; } = [DefaultDateColumn];

    public IReadOnlyList<string> RegionColumn { get; init; } = ["region"];

    /// <summary>
    /// These must be there. A measure that is not mapped is read from a column of its own name, if there is one.
    /// </summary>
    public IReadOnlyDictionary<Measure, IReadOnlyList<string>> Columns { get; init; } =
        new Dictionary<Measure, IReadOnlyList<string>>();

    /// <summary>All that the feed may be read by.</summary>
    public IEnumerable<string> Headers =>
        Layout == FeedLayout.Wide
            ? RegionColumn
            : [.. DateColumn, .. RegionColumn, .. Enum.GetValues<Measure>().SelectMany(HeadersOf)];

    public static int? Find(Table table, IReadOnlyList<string> headers) =>
        headers.Select(table.Find).FirstOrDefault(column => column is not null);

    public IReadOnlyList<string> HeadersOf(Measure measure) => Columns.GetValueOrDefault(measure) ?? [measure.Name()];

    public Table Open(SourceFile file) => new(file, Source.Format, Headers);
}

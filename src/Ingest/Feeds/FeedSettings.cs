using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Feeds;

internal enum Measure
{
    Tests,
    Confirmed,
    Recovered,
    Deaths,
    HighRiskTests,
    HighRiskConfirmed,
}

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
    public CountKind Counts { get; init; } = CountKind.Cumulative;

    public FeedLayout Layout { get; init; } = FeedLayout.Long;

    /// <summary>What the cells of a wide feed count.</summary>
    public Measure WideMeasure { get; init; } = Measure.Confirmed;

    /// <summary>A .NET format. Null lets the file settle it.</summary>
    public string? DateFormat { get; init; }

    public string DateColumn { get; init; } = "date";

    public string RegionColumn { get; init; } = "region";

    /// <summary>These must be there. A measure that is not mapped is read from a column of its own name, if there is one.</summary>
    public IReadOnlyDictionary<Measure, string> Columns { get; init; } = new Dictionary<Measure, string>();
}

internal static class MeasureNames
{
    /// <summary>As in the configuration and in <c>quality.csv</c>.</summary>
    public static string Name(this Measure measure) => measure switch
    {
        Measure.HighRiskTests => "high_risk_tests",
        Measure.HighRiskConfirmed => "high_risk_confirmed",
        _ => measure.ToString().ToLowerInvariant(),
    };
}

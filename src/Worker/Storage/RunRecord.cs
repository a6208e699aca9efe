using System.Text.Json.Serialization;

namespace EpiNet.Worker.Storage;

internal enum RunOutcome
{
    Published,
    Unchanged,

    /// <summary>Another node published the date while this cycle ran.</summary>
    Superseded,
    Failed,
}

/// <summary>Where to look after a failure.</summary>
internal enum FailureCause
{
    Source,
    Data,
    Output,
    Store,
    Internal,
}

/// <summary>One cycle, however it ended.</summary>
internal sealed record RunRecord(
    string Id,
    string Name,
    string Node,
    DateTimeOffset StartedAt,
    DateTimeOffset EndedAt,
    RunOutcome Outcome
)
{
    /// <summary>Null after a failure.</summary>
    public RevisionKey? Revision { get; init; }

    public FailureCause? Cause { get; init; }

    /// <summary>Why it failed, in words for the operator.</summary>
    public string? Error { get; init; }

    public RunDetails Details { get; init; } = new();
}

/// <summary>
/// What a cycle measured, as far as it came. Stored as JSON, so a field may be added but none renamed.
/// </summary>
internal sealed record RunDetails
{
    public Dictionary<string, double> StageSeconds { get; set; } = [];

    /// <summary>By role: whether it could be fetched. One that was not tried is absent.</summary>
    public Dictionary<string, bool> SourcesUp { get; set; } = [];

    /// <summary>By role.</summary>
    public Dictionary<string, long> SourceBytes { get; set; } = [];

    public List<RepairCount> Repairs { get; set; } = [];

    public List<ForecastRecord> Forecasts { get; set; } = [];

    /// <summary>Null unless the cycle failed on a server that asked for a wait.</summary>
    public RequestedWait? Wait { get; set; }
}

/// <summary>A server's <c>Retry-After</c>, for the source with this identity.</summary>
internal sealed record RequestedWait(string Source, DateTimeOffset Until);

/// <summary>How many rows of <c>quality.csv</c> concern one measure of one feed.</summary>
internal sealed record RepairCount(string Source, string Measure, int Count);

/// <summary>How the published forecasts for one horizon have done against the data since.</summary>
internal sealed record ForecastRecord(
    int Horizon,
    int Scored,
    double? RelativeScore,
    double? Coverage50,
    double? Coverage90
);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(RunDetails))]
[JsonSerializable(typeof(IReadOnlyDictionary<string, string>), TypeInfoPropertyName = "TextByName")]
internal sealed partial class StoredJson : JsonSerializerContext;

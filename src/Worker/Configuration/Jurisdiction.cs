using EpiNet.Ingest;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline;
using Quartz;

namespace EpiNet.Worker.Configuration;

/// <summary>One configuration file, validated.</summary>
internal sealed record Jurisdiction
{
    /// <summary>Safe as a folder's name, in a URL and as a label.</summary>
    public required string Name { get; init; }

    /// <summary>The file as written, with variables not expanded.</summary>
    public required string Text { get; init; }

    /// <summary>With its time zone.</summary>
    public required CronExpression Schedule { get; init; }

    public required IngestSettings Ingest { get; init; }

    public required DownloadSettings Download { get; init; }

    public required ModelSettings Model { get; init; }

    public required PolicySettings Policy { get; init; }

    /// <summary>Whether the data are simulated, which every output then says.</summary>
    public bool Synthetic { get; init; }

    public CycleInputs Inputs(Dataset data) => new(data.Observations, data.Network, data.Applied, Model, Policy);
}

using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Settings;

/// <summary>Where the regions' outlines are, as GeoJSON or TopoJSON.</summary>
internal sealed record BoundarySettings(Source Source)
{
    /// <summary>The property that names a shape's region. Null takes the one that names the most regions.</summary>
    public string? Id { get; init; }

    /// <summary>Which of a TopoJSON file's objects to draw. Null takes the one that has the most regions.</summary>
    public string? Object { get; init; }

    /// <summary>Shown under every map.</summary>
    public string? Credit { get; init; }
}

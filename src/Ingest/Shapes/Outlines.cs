namespace EpiNet.Ingest.Shapes;

/// <summary>What a boundary file's coordinates are.</summary>
internal enum Surface
{
    /// <summary>Longitude and latitude, in degrees.</summary>
    Globe,

    /// <summary>Already projected, with north up.</summary>
    Plane,
}

/// <summary>One connected piece of land.</summary>
/// <param name="Rings">Its edge and then its holes, each as x and y in turn.</param>
internal sealed record Piece(double[][] Rings);

/// <summary>The regions as a boundary file draws them.</summary>
/// <param name="Regions">By region: its pieces, or none.</param>
/// <param name="Surface">What their coordinates are.</param>
/// <param name="Credit">To be shown with them.</param>
internal sealed record Outlines(IReadOnlyList<IReadOnlyList<Piece>> Regions, Surface Surface, string? Credit);

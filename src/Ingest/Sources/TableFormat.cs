using System.Text;

namespace EpiNet.Ingest.Sources;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// What the configuration says about how a source is written. Whatever is null, the file must settle.
/// </summary>
internal sealed record TableFormat
{
    /// <summary>A .NET format.</summary>
    public string? DateFormat { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>A byte-order mark overrides it.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>A workbook's sheet, or the property that holds a JSON array.</summary>
    public string? Sheet { get; init; }

    /// <summary>The file to read in a zip archive. It may hold <c>*</c>.</summary>
    public string? Member { get; init; }

    /// <summary>Where the day of a time stamp is reckoned.</summary>
    public TimeZoneInfo? TimeZone { get; init; }
}

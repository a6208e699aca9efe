namespace EpiNet.Pipeline.Settings;

internal enum CeilingMeasure
{
    /// <summary>Beds in use on a day.</summary>
    Occupancy,

    /// <summary>In seven days.</summary>
    Admissions,

    /// <summary>Confirmed in seven days.</summary>
    Cases,
}

/// <summary>A level that each region is to stay under. Exactly one of its two heights is given.</summary>
internal sealed record Ceiling(CeilingMeasure Measure)
{
    /// <summary>Above 0.</summary>
    public double? Per100k { get; init; }

    /// <summary>Above 0, and only for occupancy.</summary>
    public double? ShareOfCapacity { get; init; }

    /// <summary>Until this date, a region that is above the ceiling need only be on its way under it.</summary>
    public DateOnly? By { get; init; }

    /// <summary>In beds, admissions or cases. NaN where it needs a capacity that is unknown.</summary>
    public double Height(double population, double capacity) =>
        Per100k * population / 100_000 ?? ShareOfCapacity * capacity ?? double.NaN;
}

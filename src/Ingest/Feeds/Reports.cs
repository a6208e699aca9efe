namespace EpiNet.Ingest.Feeds;

/// <summary>One measure's values as published, before any repair.</summary>
internal sealed class Reports(CountKind kind, int regionCount)
{
    public CountKind Kind => kind;

    /// <summary>By region, then date. A date that is absent is unknown.</summary>
    public IReadOnlyList<Dictionary<DateOnly, double>> ByRegion { get; } = [.. Enumerable.Range(0, regionCount).Select(_ => new Dictionary<DateOnly, double>())];

    /// <summary>One region's values on consecutive days, NaN where there is none.</summary>
    public double[] Series(int region, DateOnly first, int days) =>
        [.. Enumerable.Range(0, days).Select(day => ByRegion[region].GetValueOrDefault(first.AddDays(day), double.NaN))];
}

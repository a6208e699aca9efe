using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Truth;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;

namespace EpiNet.Ingest;

internal sealed partial class Intake
{
    public IReadOnlyList<Region> Regions => regions.Regions;

    /// <summary>The cases as published, to score forecasts against.</summary>
    /// <exception cref="UnusableDataException">There are none.</exception>
    public CaseTruth Published() =>
        feeds.CasePeriod(null) is var (first, last) ? PublishedCases.Of(feeds[Measure.Confirmed]!, Regions.Count, first, last) : throw NoCases(null);
}

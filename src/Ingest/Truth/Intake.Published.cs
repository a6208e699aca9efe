using EpiNet.Ingest.Truth;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;

namespace EpiNet.Ingest;

internal sealed partial class Intake
{
    public IReadOnlyList<Region> Regions => regions.Regions;

    /// <summary>The cases as published, to score forecasts against.</summary>
    /// <exception cref="UnusableDataException">There are none.</exception>
    public CaseTruth Published() => feeds.CaseDates.Count > 0
        ? PublishedCases.Of(feeds, Regions.Count)
        : throw new UnusableDataException($"{feedNames}: no confirmed cases for any configured region.");
}

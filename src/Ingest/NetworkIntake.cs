using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Settings;
using EpiNet.Ingest.SideTables;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest;

/// <summary>A network without a feed, for a simulation that will write its own.</summary>
internal static class NetworkIntake
{
    /// <exception cref="UnusableDataException">
    /// A file cannot be understood, or the trips name an unknown region.
    /// </exception>
    public static Network Read(SourceFile regionsFile, SourceFile? tripsFile, double awayShare)
    {
        var source = new Source("regions", regionsFile.Name, ".");
        var remarks = new Remarks();
        var unknown = new UnknownRegions([]);
        var regions = RegionsFile.Read([regionsFile], new IngestSettings(source, []), remarks);
        var trips = tripsFile is null ? null : MobilityFile.Read([tripsFile], source.Format, regions, unknown, remarks);
        return unknown.Names(DateOnly.MaxValue).FirstOrDefault() is { } name
            ? throw new UnusableDataException($"{tripsFile!.Name}: '{name}' is not in {regionsFile.Name}.")
            : MixingPrior.Build(regions.Regions, trips, awayShare);
    }
}

using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary><c>origin,destination,trips</c>. Rows for one pair add up.</summary>
internal static class MobilityFile
{
    public static List<Trip> Read(IReadOnlyList<SourceFile> files, RegionIndex regions)
    {
        var trips = new List<Trip>();
        foreach (var file in files)
        {
            using var table = new Table(file);
            var (origin, destination, count) = (table.Require("origin"), table.Require("destination"), table.Require("trips"));
            while (table.Next())
            {
                if ((regions.Find(table, origin), regions.Find(table, destination)) is ({ } from, { } to))
                {
                    trips.Add(new Trip(from, to, table.Number(count, value => value >= 0, "a number of trips, 0 or more")));
                }
            }
        }

        return trips;
    }
}

using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.SideTables;

/// <summary>
/// <c>origin,destination,trips</c>. Rows under a region's several names add up, and a repeated row counts once.
/// </summary>
internal static class MobilityFile
{
    public static List<Trip> Read(
        IReadOnlyList<SourceFile> files,
        TableFormat format,
        RegionIndex regions,
        UnknownRegions unknown,
        Remarks remarks
    )
    {
        var trips = new List<Trip>();
        var byPair = new Dictionary<long, int>();
        var hasRows = false;
        foreach (var file in files)
        {
            using var table = new Table(file, format, "origin", "destination", "trips");
            var origin = table.Require("origin");
            var destination = table.Require("destination");
            var count = table.Require("trips");
            while (table.Next())
            {
                hasRows = true;
                var ends = (From: regions.Find(table, origin), To: regions.Find(table, destination));
                if (ends is not ({ } from, { } to))
                {
                    unknown.Add(table, ends.From is null ? origin : destination);
                }
                else if (table.Count(count) is not { } value)
                {
                    remarks.Add(
                        $"{table.Name} has rows without a number of trips",
                        "those links are left out",
                        warns: true
                    );
                }
                else if (value < 0)
                {
                    throw table.Fault(count, "is not a number of trips, 0 or more");
                }
                else if (byPair.TryAdd(from.PairWith(to), trips.Count))
                {
                    trips.Add(new Trip(from.Region, to.Region, value));
                }
                else if (trips[byPair[from.PairWith(to)]].Count is var earlier && earlier != value)
                {
                    throw table.Fault(
                        count,
                        $"conflicts with an earlier {earlier} from "
                            + $"'{table.Text(origin)}' to '{table.Text(destination)}'"
                    );
                }
                else
                {
                    remarks.Add($"{table.Name} repeats rows", "each counted once");
                }
            }
        }

        if (!hasRows)
        {
            remarks.Add($"{files[0].Name} has no rows", "no region is linked to another", warns: true);
        }

        return trips.Count > 0 || !hasRows
            ? trips
            : throw new UnusableDataException($"{files[0].Name}: no row gives trips between configured regions.");
    }
}

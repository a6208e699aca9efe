using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary><c>region,population[,latitude,longitude,name,aliases]</c>.</summary>
internal static class RegionsFile
{
    public static RegionIndex Read(IReadOnlyList<SourceFile> files, IEnumerable<string> ignored)
    {
        var (regions, byKey, otherNames) = (new List<Region>(), new Dictionary<string, int>(), new List<(string Key, int Region)>());
        foreach (var file in files)
        {
            using var table = new Table(file);
            var (id, population) = (table.Require("region"), table.Require("population"));
            var (latitude, longitude, name, aliases) = (table.Find("latitude"), table.Find("longitude"), table.Find("name"), table.Find("aliases"));
            while (table.Next())
            {
                if (table.Text(id) is "" or "all" || !byKey.TryAdd(RegionIndex.Key(table.Text(id)), regions.Count))
                {
                    throw table.Fault(id, "is blank, repeated, or the name that forecasts use for the total");
                }

                var shown = name is { } column && table.Text(column) != "" ? table.Text(column) : null;
                string?[] names = [shown, .. aliases is { } list ? table.Text(list).Split(['|', ';'], StringSplitOptions.TrimEntries) : []];
                otherNames.AddRange(names.Where(text => !string.IsNullOrEmpty(text)).Select(text => (RegionIndex.Key(text!), regions.Count)));
                regions.Add(new Region(
                    table.Text(id), table.Number(population, people => people >= 1, "a population of at least 1"), shown, Location(table, latitude, longitude)));
            }
        }

        // A name that two regions share identifies neither.
        foreach (var group in otherNames.Distinct().GroupBy(entry => entry.Key).Where(group => group.Count() == 1))
        {
            byKey.TryAdd(group.Key, group.First().Region);
        }

        return regions.Count > 0 ? new RegionIndex(regions, byKey, ignored) : throw new UnusableDataException($"{files[0].Name}: lists no regions.");
    }

    private static Coordinates? Location(Table table, int? latitude, int? longitude) =>
        table.Number(latitude) is null || table.Number(longitude) is null ? null : new Coordinates(
            table.Number(latitude!.Value, degrees => Math.Abs(degrees) <= 90, "a latitude"),
            table.Number(longitude!.Value, degrees => Math.Abs(degrees) <= 360, "a longitude"));
}

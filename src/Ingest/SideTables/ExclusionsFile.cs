using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Repair;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.SideTables;

/// <summary>
/// <c>region,from,to,reason[,measure]</c>. A blank region, or <c>all</c>, is every region, and a blank <c>to</c> is
/// until further notice.
/// </summary>
internal static class ExclusionsFile
{
    public static List<Exclusion> Read(IReadOnlyList<SourceFile> files, TableFormat format, RegionIndex regions)
    {
        var exclusions = new List<Exclusion>();
        foreach (var file in files)
        {
            using var table = new Table(file, format, "region", "from", "to", "reason");
            var region = table.Require("region");
            var from = table.Require("from");
            var to = table.Require("to");
            var reason = table.Require("reason");
            var measure = table.Find("measure");
            var dates = new DateColumn(table, [from, to]);
            while (table.Next())
            {
                var first = dates.Read(from);
                var last = table.Text(to) == "" ? DateOnly.MaxValue : dates.Read(to);
                exclusions.Add(
                    new Exclusion(
                        table.Text(region).ToUpperInvariant() is "" or "ALL" ? null : regions.Require(table, region),
                        first,
                        last >= first ? last : throw table.Fault(to, $"is before the first day, {first:O}"),
                        measure is { } column && table.Text(column) != "" ? Measure(table, column) : null,
                        table.Text(reason) is "" ? "no reason given" : table.Text(reason)
                    )
                );
            }
        }

        return [.. exclusions.Distinct()];
    }

    private static Measure Measure(Table table, int column) =>
        Enum.GetValues<Measure>()
            .Where(measure => Spelling.Fold(measure.Name()) == Spelling.Fold(table.Text(column)))
            .ToList()
            is [var only]
            ? only
            : throw table.Fault(
                column,
                $"is not one of {string.Join(", ", Enum.GetValues<Measure>().Select(measure => measure.Name()))}"
            );
}

using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary><c>date,from,to,factor[,recovery_rate]</c>, the format of the published <c>measures.csv</c>.</summary>
internal static class AppliedFile
{
    /// <summary>A measure can raise contacts too, but a factor above this is a percentage or a slip.</summary>
    private const double LargestFactor = 2;

    public static List<AppliedMeasure> Read(IReadOnlyList<SourceFile> files, RegionIndex regions, DateOnly? through)
    {
        var measures = new List<AppliedMeasure>();
        foreach (var file in files)
        {
            var dates = DateColumn.Read(file, "date", format: null);
            using var table = new Table(file);
            var (date, from, to, factor) = (table.Require("date"), table.Require("from"), table.Require("to"), table.Require("factor"));
            var recovery = table.Find("recovery_rate");
            while (table.Next())
            {
                if (dates[table.Text(date)] is var day && !(day > through))
                {
                    measures.Add(new AppliedMeasure(
                        day,
                        table.Text(from) == "" ? null : regions.Require(table, from),
                        regions.Require(table, to),
                        table.Number(factor, value => value is >= 0 and <= LargestFactor, $"a factor from 0 (closed) to {LargestFactor}; 1 is no restriction"),
                        table.Number(recovery) is null ? null : table.Number(recovery!.Value, value => value is > 0 and <= 1, "a rate above 0 and at most 1")));
                }
            }
        }

        return measures;
    }
}

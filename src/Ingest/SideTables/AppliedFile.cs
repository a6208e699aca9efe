using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.SideTables;

/// <summary>
/// <c>date,from,to,factor[,recovery_rate]</c>, the format of the published <c>measures.csv</c>, or
/// <c>date,region,level</c>.
/// </summary>
internal sealed class AppliedFile(
    RegionIndex regions,
    LinkPattern links,
    IReadOnlyDictionary<string, double> tiers,
    DateOnly? through,
    Remarks remarks
)
{
    /// <summary>A measure can raise contacts too, but a factor above this is a percentage or a slip.</summary>
    private const double LargestFactor = 2;

    private readonly List<AppliedMeasure> measures = [];
    private readonly Dictionary<DateOnly, string> fileByDate = [];

    public AppliedMeasures Read(IReadOnlyList<SourceFile> files, TableFormat format)
    {
        var siblings = new Lazy<DateOrder>(() => files.Aggregate(new DateOrder(), (order, file) =>
            {
                using var pass = Open(file);
                return DateColumn.Gather(pass, [pass.Require("date")], order, mustAgree: false);
            }));
        foreach (var file in files)
        {
            using var table = Open(file);
            Read(table, () => siblings.Value);
        }

        return new AppliedMeasures(links, measures);

        Table Open(SourceFile file) => new(file, format, "date", "from", "to", "factor", "region", "level");
    }

    private void Read(Table table, Func<DateOrder> siblings)
    {
        var date = table.Require("date");
        var namesTiers = table.Find("factor") is null && table.Find("level") is not null;
        var from = namesTiers ? (int?)null : table.Require("from");
        var to = table.Require(namesTiers ? "region" : "to");
        var factor = table.Require(namesTiers ? "level" : "factor");
        var recovery = table.Find("recovery_rate");
        var dates = new DateColumn(table, [date], siblings);
        var rows = new Dictionary<(int, int, int), int>();
        var expectation = $"a factor from 0 (closed) to {LargestFactor}; 1 is no restriction";
        while (table.Next())
        {
            var day = dates.Read(date);
            if (day > through)
            {
                continue;
            }

            var measure = new AppliedMeasure(
                day,
                from is { } origin && !table.Bytes(origin).IsEmpty ? regions.Require(table, origin) : null,
                regions.Require(table, to),
                namesTiers
                    ? TierFactor(table, factor)
                    : table.Number(factor, value => value is >= 0 and <= LargestFactor, expectation),
                table.Number(recovery) is null
                    ? null
                    : table.Number(recovery!.Value, value => value is > 0 and <= 1, "a rate above 0 and at most 1")
            );
            var key = (day.DayNumber, measure.From ?? -1, measure.To);
            if (rows.TryAdd(key, measures.Count))
            {
                measures.Add(measure);
                Remark(table.Name, measure);
            }
            else if (measures[rows[key]] != measure)
            {
                throw table.Fault(
                    factor,
                    "conflicts with an earlier row, "
                        + $"of factor {measures[rows[key]].Factor}, for the same date and regions"
                );
            }
        }
    }

    private double TierFactor(Table table, int column)
    {
        var text = table.Text(column);
        var matches = tiers.Keys.Where(name => name.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (matches.OrderBy(name => name != text).FirstOrDefault() is { } found)
        {
            return tiers[found];
        }

        throw table.Fault(
            column,
            tiers.Count == 0
                ? "names a tier, but the configuration has none. List them under policy.levels"
                : $"is not a tier of policy.levels, which has {Warning.Listing(tiers.Keys)}"
        );
    }

    private void Remark(string file, AppliedMeasure measure)
    {
        if (!fileByDate.TryAdd(measure.Date, file) && fileByDate[measure.Date] != file)
        {
            remarks.Add(
                new Finding(
                    measure.Date,
                    "",
                    null,
                    $"{fileByDate[measure.Date]} and {file} have measures from the same day",
                    "where they overlap, the latter holds"
                )
            );
            fileByDate[measure.Date] = file;
        }

        if (measure.From is { } origin && links.Find(origin, measure.To) < 0)
        {
            remarks.Add(
                new Finding(
                    measure.Date,
                    regions.Regions[measure.To].Id,
                    null,
                    $"a measure on travel from {regions.Regions[origin].Id}, where the network has no link",
                    "no effect"
                )
            );
        }
    }
}

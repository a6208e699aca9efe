using System.Runtime.InteropServices;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>What one version did to the cases under one of a region's names. NaN where there was no value.</summary>
internal readonly record struct CaseChange(DateOnly Version, int Region, DateOnly Date, double Before, double After);

/// <summary>Every value that the cells of a feed with versions have had. The rows may come in any order.</summary>
/// <param name="addsUp">Whether rows are single cases, each listed once under the version that first had it.</param>
internal sealed class VersionedCells(bool addsUp)
{
    private static readonly Comparer<(DateOnly Version, Amount Amount)> ByVersion = Comparer<(
        DateOnly Version,
        Amount Amount
    )>.Create((a, b) => a.Version.CompareTo(b.Version));

    /// <summary>Each in order of version.</summary>
    private readonly Dictionary<Cell, List<(DateOnly Version, Amount Amount)>> cells = [];

    public IEnumerable<(Cell Cell, Amount Amount)> Newest =>
        cells.Select(entry => (entry.Key, Standing(entry.Value, DateOnly.MaxValue)!.Value));

    /// <summary>Returns the value that the cell had in the same version, which it keeps, or NaN.</summary>
    public double Add(Cell cell, Amount amount)
    {
        var values = CollectionsMarshal.GetValueRefOrAddDefault(cells, cell with { Version = default }, out _) ??= [];
        var index = values.BinarySearch((cell.Version, amount), ByVersion);
        if (index < 0)
        {
            values.Insert(~index, (cell.Version, amount));
            return double.NaN;
        }

        var earlier = values[index].Amount;
        values[index] = (
            cell.Version,
            addsUp ? Sum([earlier, amount])
            : earlier.IsKnown ? earlier
            : amount
        );
        return addsUp ? double.NaN : earlier.Value;
    }

    /// <summary>For each name and date in order of version, on the days that a nowcast looks at.</summary>
    public IEnumerable<CaseChange> CaseChanges(Strata strata)
    {
        var cases = cells.Where(entry => entry.Key.Measure == Measure.Confirmed).ToList();
        var known = cases.Where(entry => entry.Value.Exists(value => value.Amount.IsKnown));
        var oldest = known.Max(entry => (int?)entry.Key.Date.End.DayNumber) - ReportVersions.Days;
        var reports = cases
            .Where(entry => entry.Key.Date.End.DayNumber > oldest)
            .GroupBy(entry => (entry.Key.Name, entry.Key.Date.End));
        foreach (var report in reports)
        {
            var (name, date) = report.Key;
            var before = double.NaN;
            foreach (var version in report.SelectMany(entry => Changing(entry.Value)).Distinct().Order())
            {
                var after = ValueIn(version, report, strata);
                if (!after.Equals(before))
                {
                    // A week that is published while it runs counts from its end.
                    yield return new CaseChange(version > date ? version : date, name.Region, date, before, after);
                }

                before = after;
            }
        }
    }

    private static Amount Sum(IEnumerable<Amount> amounts) =>
        amounts
            .Where(amount => amount.IsKnown)
            .DefaultIfEmpty(Amount.Unknown)
            .Aggregate((sum, amount) => new Amount(sum.Value + amount.Value, sum.Variance + amount.Variance));

    /// <summary>Most publishers repeat every value in every version.</summary>
    private IEnumerable<DateOnly> Changing(List<(DateOnly Version, Amount Amount)> values) =>
        values
            .Where((value, k) => addsUp || k == 0 || value.Amount != values[k - 1].Amount)
            .Select(value => value.Version);

    private double ValueIn(
        DateOnly version,
        IGrouping<(RegionName Name, DateOnly End), KeyValuePair<Cell, List<(DateOnly Version, Amount Amount)>>> report,
        Strata strata
    )
    {
        var parts = new List<Part>();
        foreach (var (cell, values) in report)
        {
            if (Standing(values, version) is { } amount)
            {
                parts.Add(new Part(cell.Stratum, amount));
            }
        }

        return parts is [var only] ? only.Amount.Value
            : addsUp || strata.Columns.Count == 0 ? Sum(parts.Select(part => part.Amount)).Value
            : Sum(strata.Disjoint(parts, report.Key.End).Select(part => part.Amount)).Value;
    }

    /// <summary>A cell's value in a version. Null if it had not been published yet.</summary>
    private Amount? Standing(List<(DateOnly Version, Amount Amount)> values, DateOnly version)
    {
        var found = values.BinarySearch((version, default), ByVersion);
        var count = found < 0 ? ~found : found + 1;
        return count == 0 ? null
            : addsUp ? Sum(values.Take(count).Select(value => value.Amount))
            : values[count - 1].Amount;
    }
}

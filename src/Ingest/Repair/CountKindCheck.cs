using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Notices daily counts that are configured as totals, and the reverse. Totals rarely fall; daily counts often do.
/// </summary>
internal sealed class CountKindCheck
{
    private readonly HashSet<int> fallDays = [];
    private int rises;
    private int falls;
    private int slightRises;
    private int unevenRises;
    private int totalLikeRises;
    private bool exceedsPopulation;

    /// <summary>A doubt, or null.</summary>
    /// <exception cref="UnusableDataException">The counts are plainly of the other kind.</exception>
    public static Warning? Of(Reports reports, Measure measure, IReadOnlyList<Region> regions, DateOnly first, int days)
    {
        var check = new CountKindCheck();
        var values = new double[days];
        for (var region = 0; region < regions.Count; region++)
        {
            foreach (var name in reports.Of(region))
            {
                Array.Fill(values, double.NaN);
                check.Add(
                    name.CopyTo(values, first),
                    measure == Measure.Tests ? double.PositiveInfinity : regions[region].Population
                );
            }
        }

        var subject = $"{reports.Origin}: {measure.Name()}";
        var changes = check.rises + check.falls;
        if (reports.AreTotals)
        {
            return check.fallDays.Count >= (measure == Measure.Confirmed ? 4 : 10) && check.falls >= 0.25 * changes
                ? throw new UnusableDataException(
                    $"{subject} falls in {check.falls} of {changes} changes, "
                        + "so it looks like daily counts and not cumulative totals. Set 'counts: daily'."
                )
                : null;
        }

        if (check.rises < 10 || days < 10 || check.falls > 0.05 * changes)
        {
            return null;
        }

        // Smooth growth never falls either. Daily counts that rose as slightly and as unevenly as totals do would fall
        // now and then.
        var text =
            $"{subject} rises in {check.rises} of {changes} changes, "
            + "so it looks like cumulative totals and not daily counts.";
        var isUneven = check.rises >= 30 && check.unevenRises > 0.25 * check.rises && check.falls <= 0.01 * changes;
        return check.exceedsPopulation
            || Tables.Spelling.Has(reports.Header, "CUM KUM SUM")
            || (isUneven && check.slightRises > 0.5 * check.rises)
                ? throw new UnusableDataException($"{text} Set 'counts: cumulative'.")
            : isUneven || 2 * check.totalLikeRises > check.rises
                ? new Warning(Topic.Data, $"{text} If it is, set 'counts: cumulative'.")
            : null;
    }

    private void Add(double[] values, double population)
    {
        var previous = double.NaN;
        var previousRise = 0.0;
        var sum = 0.0;
        var risesBefore = rises;
        var firstRise = 0.0;
        var firstBase = 0.0;
        for (var day = 0; day < values.Length; day++)
        {
            if (double.IsNaN(values[day]))
            {
                continue;
            }

            var change = values[day] - previous;
            if (change < 0)
            {
                falls++;
                fallDays.Add(day);
            }
            else if (change > 0)
            {
                rises++;
                slightRises += change < 0.03 * values[day] ? 1 : 0;
                unevenRises += change < (0.85 * previousRise) - 2 ? 1 : 0;
                if (firstRise == 0)
                {
                    firstRise = change;
                    firstBase = previous;
                }

                previousRise = change;
            }

            previous = values[day];
            sum = sum + values[day];
        }

        // An epidemic's daily counts rise ever faster, by a small part of their level. Totals start from nothing, or
        // gain no speed.
        totalLikeRises +=
            firstRise >= 3 && (firstBase <= 2 * firstRise || previousRise <= firstRise) ? rises - risesBefore : 0;
        exceedsPopulation |= sum > population;
    }
}

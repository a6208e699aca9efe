using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Notices daily counts that are configured as totals, and the reverse. Totals rarely fall; daily counts often do.
/// </summary>
internal sealed class CountKindCheck(Period period)
{
    private readonly HashSet<int> fallDays = [];
    private readonly CountNoise noise = new();
    private int rises;
    private int falls;
    private int slightRises;
    private int unevenRises;
    private int risesFromNothing;
    private int risesWithoutSpeed;
    private bool exceedsPopulation;

    /// <summary>A doubt, or null.</summary>
    /// <exception cref="UnusableDataException">The counts are plainly of the other kind.</exception>
    public static Warning? Of(Published published)
    {
        var reports = published.Reports;
        var measure = published.Measure;
        var check = new CountKindCheck(published.Period);
        foreach (var (region, values) in published.Names())
        {
            var end = reports.AreTotals ? EndOfTotals(values) : values.Length;
            check.Add(values.AsSpan(0, end), measure == Measure.Tests ? double.PositiveInfinity : region.Population);
        }

        var subject = $"{reports.Origin}: {measure.Name()}";
        var changes = check.rises + check.falls;
        if (reports.AreTotals)
        {
            return check.fallDays.Count >= (measure == Measure.Confirmed ? 4 : 10) && check.falls >= 0.25 * changes
                ? throw new UnusableDataException(
                    $"{subject} falls in {check.falls} of {changes} changes, "
                        + "so it looks like daily counts and not cumulative totals. Set 'counts: daily', "
                        + "or 'counts: rolling-7' if each value is for the last 7 days."
                )
                : check.AsNewWeeks(published, subject);
        }

        if (
            reports.Kind == CountKind.Rolling7
            || check.rises < 10
            || published.Days < 10
            || check.falls > 0.05 * changes
        )
        {
            return null;
        }

        // Smooth growth never falls either. Daily counts that rose as slightly and as unevenly as totals do would fall
        // now and then.
        var text =
            $"{subject} rises in {check.rises} of {changes} changes, "
            + "so it looks like cumulative totals and not daily counts.";
        var isDaily = published.Period == Period.Day;
        var neverFalls = check.falls <= 0.01 * changes;
        var isUneven = neverFalls && check.rises >= 30 && check.unevenRises > 0.25 * check.rises;
        var startsFromNothing = 2 * check.risesFromNothing > check.rises && !check.noise.FitsValues;
        var gainsNoSpeed = 2 * check.risesWithoutSpeed > check.rises;
        var header = reports.Header;
        var isSmoothed = reports.AreRates || CountHeader.IsMean(header) || CountHeader.IsRolling(header);
        var hasNoiseOfTotals = neverFalls && check.rises >= 20 && !isSmoothed && check.noise.FitsRises;
        var isNamedAsTotal = isDaily ? CountHeader.IsTotal(header) : Spelling.Has(header, "CUM KUM");
        if (
            check.exceedsPopulation
            || isNamedAsTotal
            || (isUneven && check.slightRises > 0.5 * check.rises)
            || (hasNoiseOfTotals && startsFromNothing)
        )
        {
            throw new UnusableDataException($"{text} Set 'counts: cumulative'.");
        }

        var isLikely = startsFromNothing || hasNoiseOfTotals || (isDaily && isUneven);
        var degrades = isLikely && measure == Measure.Confirmed && !isSmoothed;
        return isLikely || (isDaily && gainsNoSpeed)
            ? new Warning(Topic.Data, $"{text} If it is, set 'counts: cumulative'.", degrades)
            : null;
    }

    /// <summary>Where a long climb collapses, the column may turn into new counts, which is repaired.</summary>
    private static int EndOfTotals(double[] values)
    {
        var previous = double.NaN;
        var climb = 0;
        for (var day = 0; day < values.Length; day++)
        {
            if (climb >= 10 && previous >= 100 && values[day] >= 0 && values[day] <= previous / 3)
            {
                return day;
            }

            climb = values[day] < 0.9 * previous ? 0 : climb + (values[day] > previous ? 1 : 0);
            previous = double.IsNaN(values[day]) ? previous : values[day];
        }

        return values.Length;
    }

    /// <summary>Weekly counts do not fall while an outbreak grows. They do not start from nothing either.</summary>
    private Warning? AsNewWeeks(Published published, string subject) =>
        published is { Period: Period.Week, Measure: Measure.Confirmed }
        && !CountHeader.IsTotal(published.Reports.Header)
        && 2 * (risesFromNothing + risesWithoutSpeed) < rises
        && noise.FitsValues
            ? new Warning(
                Topic.Data,
                $"{subject} varies as each week's new cases would, and far more than running totals do. If "
                    + "that is what it holds, set 'counts: new'.",
                Degrades: true
            )
            : null;

    private void Add(ReadOnlySpan<double> values, double population)
    {
        noise.Add(values);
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
        var own = firstRise >= 3 ? rises - risesBefore : 0;
        var largestBase = period == Period.Day ? 2 : 1.3;
        risesFromNothing += firstBase <= largestBase * firstRise ? own : 0;
        risesWithoutSpeed += previousRise <= firstRise ? own : 0;
        exceedsPopulation |= sum > population;
    }
}

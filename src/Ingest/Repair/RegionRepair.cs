using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// From one region's published values to its observations, recording every change. It sees no day after the last one
/// asked for.
/// </summary>
internal sealed class RegionRepair
{
    /// <summary>For this long a large repair still moves the advice.</summary>
    private const int RecentDays = Week.Days;

    /// <summary>
    /// Recoveries that stand still for this long, while at least <see cref="CasesAwaitingRecovery"/> should have ended,
    /// are frozen.
    /// </summary>
    private const int FrozenDays = 21;

    private const double CasesAwaitingRecovery = 50;

    private readonly List<Finding> findings = [];

    public RegionRepair(
        FeedData feeds,
        IReadOnlyDictionary<Measure, Published> measures,
        int region,
        string id,
        DateOnly first,
        int days,
        IReadOnlyList<Exclusion> exclusions
    )
    {
        var tests = Daily(Measure.Tests);
        var confirmed = Daily(Measure.Confirmed)!;
        var recovered = Daily(Measure.Recovered);
        var deaths = Daily(Measure.Deaths);
        var riskTests = Daily(Measure.HighRiskTests);
        var riskConfirmed = Daily(Measure.HighRiskConfirmed);
        foreach (var series in new[] { tests, confirmed, riskTests, riskConfirmed }.OfType<CountSeries>())
        {
            Lumps.Spread(series, tests);
            Dumps.Remove(series);
        }

        var appears = feeds.FirstRow(region) is { } date ? Math.Clamp(date.DayNumber - first.DayNumber, 0, days) : days;
        IsAbsent = appears == days;
        NoteGaps(confirmed, appears);
        if (tests is not null)
        {
            DropImpossibleTests(tests, confirmed);
            TestSteps.Level(tests, confirmed, riskTests);
            DropImpossibleTests(tests, confirmed);
        }

        if (recovered is not null)
        {
            Lumps.Spread(recovered);
            DropFrozenRecoveries(recovered, confirmed);
        }

        confirmed.Level();
        Counts = new RegionCounts(
            tests?.Values ?? Series.Unknown(days),
            confirmed.Values,
            Removed(recovered, deaths, days),
            confirmed.Earlier,
            (recovered?.Earlier ?? 0) + (deaths?.Earlier ?? 0)
        )
        {
            DaysInReport = confirmed.DaysInReport,
            ReportVariance = confirmed.Variance,
            HighRiskTests = PartOf(tests, riskTests),
            HighRiskConfirmed = PartOf(confirmed, riskConfirmed),
        };
        Total = confirmed.Earlier + confirmed.Over(0, days).Sum;
        HasRecentCaseUpset = confirmed.LastUpset >= days - RecentDays;
        HasRecentTestUpset = tests?.LastUpset >= days - RecentDays;

        CountSeries? Daily(Measure measure)
        {
            if (measures.GetValueOrDefault(measure) is not { } published)
            {
                return null;
            }

            var series = published.Values(region, id, findings);
            published.Spread(series);
            if (published.Reports.AreTotals)
            {
                Totals.ToDaily(series);
            }

            foreach (var exclusion in exclusions.Where(exclusion => (exclusion.Region ?? region) == region))
            {
                exclusion.Apply(series);
            }

            Corrections.Absorb(series);
            return series;
        }
    }

    public RegionCounts Counts { get; }

    public IReadOnlyList<Finding> Findings => findings;

    /// <summary>Whether no row has named the region yet.</summary>
    public bool IsAbsent { get; }

    /// <summary>All its cases.</summary>
    public double Total { get; }

    public bool HasRecentCaseUpset { get; }

    public bool HasRecentTestUpset { get; }

    private static void NoteGaps(CountSeries confirmed, int appears)
    {
        var values = confirmed.Values;
        if (appears > 0 && confirmed.Earlier == 0 && double.IsNaN(values[0]))
        {
            for (var day = 0; day < appears; day++)
            {
                values[day] = double.IsNaN(values[day]) && confirmed.SetAside?[day] != true ? 0 : values[day];
            }

            confirmed.Note(
                0,
                appears == values.Length ? "not in the feed" : $"not in the feed before {confirmed.Date(appears):O}",
                "taken to have had no cases"
            );
        }

        confirmed.ForEachRun(
            day => double.IsNaN(values[day]) && confirmed.SetAside?[day] != true,
            (start, length) =>
            {
                if (start + length == values.Length)
                {
                    confirmed.Note(
                        start,
                        $"late: no usable count for the last {length} day(s)",
                        "carried by the model"
                    );
                }
                else if (start > 0 || confirmed.Earlier == 0)
                {
                    confirmed.Note(start, $"no count for {length} day(s)", "treated as unknown");
                }
            }
        );
    }

    private static void DropImpossibleTests(CountSeries tests, CountSeries confirmed) =>
        tests.ForEachRun(
            day => confirmed.Values[day] > tests.Values[day],
            (start, length) =>
            {
                var cases = confirmed.Over(start, start + length).Sum;
                var count = tests.Over(start, start + length).Sum;
                tests.Note(
                    start,
                    $"{cases:0.##} cases in {count:0.##} tests over {length} day(s)",
                    "those tests treated as unknown"
                );
                tests.Values.AsSpan(start, length).Fill(double.NaN);
            }
        );

    private static void DropFrozenRecoveries(CountSeries recovered, CountSeries confirmed) =>
        recovered.ForEachRun(
            day => recovered.Values[day] == 0,
            (start, length) =>
            {
                if (
                    length >= FrozenDays
                    && confirmed.Over(start - 14, start + length - 14).Sum >= CasesAwaitingRecovery
                )
                {
                    recovered.Note(
                        start,
                        $"no recoveries for {length} days, while cases went on",
                        "treated as unknown"
                    );
                    recovered.Values.AsSpan(start, length).Fill(double.NaN);
                }
            }
        );

    private static double[] Removed(CountSeries? recovered, CountSeries? deaths, int days)
    {
        var removed = recovered?.Values ?? Series.Unknown(days);
        for (var day = 0; day < days; day++)
        {
            removed[day] += deaths?.Values[day] > 0 ? deaths.Values[day] : 0;
        }

        return removed;
    }

    /// <summary>A part is known only where its whole is, and is no larger.</summary>
    private static double[]? PartOf(CountSeries? whole, CountSeries? part)
    {
        part?.ForEachRun(
            day => part.Values[day] >= 0 && !(part.Values[day] <= whole?.Values[day] + 1e-9),
            (start, length) =>
            {
                part.Note(
                    start,
                    $"above the count for all people, or without one, for {length} day(s)",
                    "treated as unknown"
                );
                part.Values.AsSpan(start, length).Fill(double.NaN);
            }
        );
        return part?.Values;
    }
}

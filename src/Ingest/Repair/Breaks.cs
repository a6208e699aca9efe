using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// The last guard, for faults that no repair knows. It keeps a region's estimate from resting on both sides of a step
/// in its counts, so that the step neither tightens nor eases its measures.
/// </summary>
/// <param name="cases">By region, repaired.</param>
/// <param name="applied">A change of measures explains a step of its own size.</param>
/// <param name="isLate">Whether many reports come late, which explains a step down in the newest days.</param>
internal sealed class Breaks(IReadOnlyList<CountSeries> cases, AppliedMeasures? applied, bool isLate)
{
    /// <summary>Those days.</summary>
    private const int LateDays = 14;

    /// <summary>The days before a step that are set aside, once there are enough after it to estimate from.</summary>
    private const int GapDays = 28;

    /// <summary>For this long after a change, measures still reach the reports.</summary>
    private const int LongestDelay = 21;

    private const string Advice =
        " If the step is an error, or a new way of counting, list the days under 'exclusions'.";

    /// <summary>A holiday or a catch-up moves every region at once, but by less.</summary>
    private static readonly double LeastShared = Math.Log(2.5);

    /// <summary>By region. Many steps fall on one day, and each is compared with every other region.</summary>
    private readonly Dictionary<int, double[]> turnsByDay = [];

    public void Guard(ParallelOptions threads)
    {
        var found = new LevelStep?[cases.Count];
        Parallel.For(0, found.Length, threads, region => found[region] = LevelStep.In(cases[region]));
        var steps = cases
            .Select((series, region) => (Series: series, Region: region, Step: found[region]))
            .Where(entry => entry.Step is not null && !IsExplained(entry.Region, entry.Series, entry.Step))
            .Select(entry => (entry.Series, Step: entry.Step!, IsAlone: IsAlone(entry.Region, entry.Step!)))
            .ToList();
        foreach (
            var (series, step, isAlone) in steps.Where(entry =>
                entry.IsAlone == true || Math.Abs(entry.Step.Size) >= LeastShared
            )
        )
        {
            var age = series.Values.Length - step.Day;
            var isSettled = age >= (step.IsWeekly ? 2 : 1) * Week.Days;
            var isCertain = !step.MayBeSurge && (isAlone == true || Math.Abs(step.Size) >= LevelStep.Absurd);
            Report(series, step, isCertain, isSettled);
        }
    }

    private static void Report(CountSeries series, LevelStep step, bool isCertain, bool isSettled)
    {
        var finding = $"a break: the counts step to {Math.Exp(step.Size):0.##} times their level, and stay there";
        var opening = $"The cases step {(step.Size > 0 ? "up" : "down")} abruptly in ";
        if (!isCertain)
        {
            series.Note(step.Day, finding, "kept, since it may be real");
            series.Alerts.Add(
                new Alert(
                    opening,
                    $", a break that may be in reporting and not in transmission. R rests on it.{Advice}",
                    Degrades: true
                )
            );
            return;
        }

        var start = isSettled ? series.ReportAt(Math.Max(0, step.Day - GapDays)).Start : step.Day;
        var end = isSettled ? step.Day : series.Values.Length;
        var amount = series.Over(start, end).Sum;
        series.Earlier += amount;
        series.PutAside(start, end);
        series.Note(
            step.Day,
            finding,
            $"{series.Date(start):O} to {series.Date(end - 1):O} treated as unknown, and their "
                + $"{amount:0.##} counted as history"
        );
        var action = isSettled
            ? "R there rests on the days since"
            : "The days since are set aside until the new level has a trend of its own";
        series.Alerts.Add(
            new Alert(
                opening,
                $", a break that transmission does not explain. {action}; see quality.csv.",
                Degrades: true
            )
        );
    }

    /// <summary>Whether the other regions go on as before. Null if there is none to compare with.</summary>
    private bool? IsAlone(int region, LevelStep step)
    {
        if (!turnsByDay.TryGetValue(step.Day, out var turns))
        {
            turnsByDay[step.Day] = turns = [.. cases.Select(series => Turn(series, step.Day))];
        }

        var others = 0;
        var steady = 0;
        for (var other = 0; other < turns.Length; other++)
        {
            if (other != region && double.IsFinite(turns[other]))
            {
                others++;
                steady += turns[other] / step.Size < 1.0 / 3 ? 1 : 0;
            }
        }

        return others == 0 ? null : 2 * steady >= others;
    }

    /// <summary>How much more a series changes at a day than a week before. Unknown if it has too few cases.</summary>
    private static double Turn(CountSeries series, int day) =>
        series.Over(day - Week.Days, day).Mean >= 1
            ? LevelStep.Change(series, day, Week.Days) - LevelStep.Change(series, day - Week.Days, Week.Days)
            : double.NaN;

    private bool IsExplained(int region, CountSeries series, LevelStep step)
    {
        if (isLate && step.Size < 0 && step.Day >= series.Values.Length - LateDays)
        {
            return true;
        }

        var date = series.Date(step.Day);
        var rows = applied
            ?.Rows.Where(row => row.To == region && (row.From ?? region) == region && row.Date <= date)
            .ToList()
            ?? [];
        var earlier = rows.Where(row => row.Date < date.AddDays(-LongestDelay))
            .Select(row => row.Factor)
            .LastOrDefault(1);
        return rows.Exists(row =>
            row.Date >= date.AddDays(-LongestDelay) && Math.Log(row.Factor / earlier) / step.Size >= 0.5
        );
    }
}

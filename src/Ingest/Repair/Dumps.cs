using EpiNet.Ingest.Findings;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// A backlog published in a day or two. It towers over the days on both sides, whereas a surge stays high.
/// </summary>
internal static class Dumps
{
    private const double Towering = 2.5;

    /// <summary>The newest day has no later ones to vouch for it, so it must stand out more.</summary>
    private const double ToweringAtTheEnd = 3;

    private const double LeastExcess = 25;

    public static void Remove(CountSeries series)
    {
        var values = series.Values;
        for (var day = 1; day < values.Length; day++)
        {
            if (series.IsWeekly(day))
            {
                day = InWeek(series, day) - 1;
                continue;
            }

            if (!(values[day] > LeastExcess) || values[day] <= Towering * values[day - 1])
            {
                continue;
            }

            var count = values[day];
            var before = series.Over(day - Week.Days, day);
            var after = series.Over(day + 1, day + 8);
            var highest = Math.Max(before.Largest, after.Known >= 3 ? after.SecondLargest : after.Largest);
            if (before.Known < 4 || count <= LeastExcess + ((after.Known == 0 ? ToweringAtTheEnd : Towering) * highest))
            {
                continue;
            }

            var finding = $"{count:0.##} in one day, against about {before.Mean:0.#} a day before it";
            series.LastUpset = day;
            if (series.Measure is Measure.Tests or Measure.HighRiskTests)
            {
                series.Note(day, finding, "that day's tests treated as unknown");
                values[day] = double.NaN;
            }
            else if (before.Mean < 3)
            {
                series.Note(day, finding, "kept, since a new cluster looks the same");
            }
            else if (after.Known == 0 && count > 3 * (series.Earlier + series.Over(0, day).Sum))
            {
                series.Note(day, finding, "treated as unknown until later reports confirm it");
                values[day] = double.NaN;
            }
            else
            {
                values[day] = Math.Min(highest * Towering, Expected(series, day, before, after));
                series.Note(
                    day,
                    finding,
                    $"taken as a backlog: set to {values[day]:0.##}, "
                        + $"and {Backfill.Move(series, day, count - values[day])}"
                );
            }
        }
    }

    /// <summary>Only a later week can show a weekly report to be a backlog. Returns the day after the report.</summary>
    private static int InWeek(CountSeries series, int day)
    {
        var (start, end) = series.ReportAt(day);
        var week = series.Over(start, end);
        var before = series.Over(start - Week.Days, start);
        var after = series.Over(end, end + Week.Days);
        var isBusy = Math.Min(before.Mean, after.Mean) >= 3;
        if (isBusy && week.Known == end - start && week.Mean > Towering * Math.Max(before.Mean, after.Mean))
        {
            var expected = Math.Sqrt(before.Mean * after.Mean) * week.Known;
            series.Spread(end - 1, week.Known, expected);
            series.Note(
                end - 1,
                $"{week.Sum:0.##} in one report, between weeks of {before.Sum:0} and {after.Sum:0}",
                $"taken as a backlog: set to {expected:0.##}, and {Backfill.Move(series, start, week.Sum - expected)}"
            );
        }

        return end;
    }

    /// <summary>The same weekday a week before, moved by the change since then; else the usual day around it.</summary>
    private static double Expected(CountSeries series, int day, Stretch before, Stretch after)
    {
        var lately = series.Over(day - 6, day);
        var weekBefore = series.Over(day - 13, day - Week.Days);
        return day >= Week.Days
            && series.Values[day - Week.Days] > 0
            && lately.Known == 6
            && weekBefore is { Known: 6, Sum: >= 30 }
                ? series.Values[day - Week.Days] * lately.Sum / weekBefore.Sum
            : after.Known >= 3 ? (before.Mean + after.Usual) / 2
            : before.Mean;
    }
}

using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// A kind of test that joins or leaves the count. Infections are inferred roughly as cases / sqrt(tests), so a step in
/// tests that the cases do not follow would read as a change in transmission. Tests are put back on their old basis,
/// and the adjustment then fades too slowly to show.
/// </summary>
internal static class TestSteps
{
    private const double FadeDays = 180;

    /// <summary>In logarithms, a quarter.</summary>
    private const double SmallestStep = 0.22;

    private const double FewestTests = 50;

    /// <summary>The median change from one week to the next, in logarithms.</summary>
    private const double LargestNoise = 0.45;

    public static void Level(CountSeries tests, CountSeries cases, CountSeries? highRiskTests)
    {
        var values = tests.Values;
        for (var day = 21; day < values.Length; day++)
        {
            if (
                Math.Abs(WeekOnWeek(values, day)) > SmallestStep
                && Step(tests, cases, day) is var step
                && Math.Abs(step) > SmallestStep / 2
            )
            {
                for (var later = day; later < Math.Min(values.Length, day + FadeDays); later++)
                {
                    var factor = Math.Exp(-step * (1 - ((later - day) / FadeDays)));
                    values[later] *= factor;
                    highRiskTests?.Values[later] *= factor;
                }

                tests.Note(
                    day,
                    "tests step "
                        + (step > 0 ? "up" : "down")
                        + " and cases do not follow, as when a kind of test joins or leaves the count",
                    $"tests from this day divided by {Math.Exp(step):0.00}, fading to 1 over {FadeDays} days"
                );
                tests.LastUpset = day;
            }
        }
    }

    /// <summary>
    /// The logarithm of the step that starts on a day, less what the trend and the cases explain. Zero if there is
    /// none.
    /// </summary>
    private static double Step(CountSeries tests, CountSeries cases, int day)
    {
        // Nearly every day ends here: the week that it starts is much like the one before.
        var week = tests.Over(day, day + Week.Days).Mean;
        if (
            !(Math.Abs(Math.Log(week / tests.Over(day - Week.Days, day).Mean)) > SmallestStep / 2)
            && day + Week.Days <= tests.Values.Length
        )
        {
            return 0;
        }

        var values = tests.Values;
        var trend = Trend(tests, day);
        var changes = Changes(values, day, day + Week.Days).ConvertAll(change => change - trend);
        var size = Series.Median(changes);
        var agreeing = changes.Count(change => change / size > 0.4);
        if (changes.Count < 2 || !(changes[0] / size > 0.6) || agreeing < changes.Count - (changes.Count / 4))
        {
            return 0;
        }

        // The return from one odd week is no step, and neither is anything that happens to tests that were never
        // steady.
        var usual = Changes(values, day - 28, day);
        var noise = Series.Median(usual.Select(change => Math.Abs(change - trend)));
        if (
            usual.Count < 10
            || noise > LargestNoise
            || !((Math.Log(week / tests.Over(day - (2 * Week.Days), day - Week.Days).Mean) - (2 * trend)) / size > 0.5)
        )
        {
            return 0;
        }

        var now = 0.0;
        var then = 0.0;
        for (var later = day; later < Math.Min(day + Week.Days, values.Length); later++)
        {
            if (!double.IsNaN(cases.Values[later] + cases.Values[later - Week.Days]))
            {
                now = now + cases.Values[later];
                then = then + cases.Values[later - Week.Days];
            }
        }

        // A handful of cases cannot show whether they follow.
        if (then < 3 * changes.Count)
        {
            return 0;
        }

        var followed = Math.Sign(size) * (Math.Log((now + 5) / (then + 5)) - Trend(cases, day));
        var unexplained = Math.Max(0, Math.Abs(size) - (2 * Math.Max(0, followed)));

        // The adjustment grows with the evidence instead of switching on, so that one more day of data never makes the
        // estimate jump.
        var threshold = Math.Max(SmallestStep, 3 * noise / Math.Sqrt(changes.Count));
        return Math.Sign(size) * unexplained * Math.Clamp(2 * ((Math.Abs(size) / threshold) - 1), 0, 1);
    }

    /// <summary>
    /// The smaller of the last two weekly changes if they agree, so that the rebound from a holiday is no trend.
    /// </summary>
    private static double Trend(CountSeries series, int day)
    {
        var last = series.Over(day - Week.Days, day);
        var second = series.Over(day - (2 * Week.Days), day - Week.Days);
        var third = series.Over(day - (3 * Week.Days), day - (2 * Week.Days));
        var recent = last.Known == 0 || second.Known == 0 ? 0 : Math.Log((last.Mean + 1) / (second.Mean + 1));
        var older = third.Known < 4 ? recent : Math.Log((second.Mean + 1) / (third.Mean + 1));
        return recent * older > 0 ? Math.MinMagnitude(recent, older) : 0;
    }

    private static List<double> Changes(double[] values, int start, int end)
    {
        var changes = new List<double>();
        for (var day = Math.Max(Week.Days, start); day < Math.Min(end, values.Length); day++)
        {
            var change = WeekOnWeek(values, day);
            if (!double.IsNaN(change))
            {
                changes.Add(change);
            }
        }

        return changes;
    }

    private static double WeekOnWeek(double[] values, int day) =>
        Math.Min(values[day], values[day - Week.Days]) >= FewestTests
            ? Math.Log(values[day] / values[day - Week.Days])
            : double.NaN;
}

using EpiNet.Worker.Reporting.Markup;

namespace EpiNet.Worker.Reporting.Charts;

/// <summary>Values on evenly spaced days. NaN is a gap.</summary>
/// <param name="Stroke">How it is drawn.</param>
/// <param name="Label">In the legend, where traces that share a label stand once.</param>
/// <param name="First">The day of the first value.</param>
/// <param name="StepDays">From one value to the next.</param>
/// <param name="Values">Its line.</param>
internal sealed record Trace(Stroke Stroke, string Label, DateOnly First, int StepDays, double[] Values)
{
    public IReadOnlyList<(double[] Low, double[] High)> Bands { get; init; } = [];

    public DateOnly Last => First.AddDays(StepDays * (Values.Length - 1));

    public double DayOf(int index) => First.DayNumber + (StepDays * index);
}

/// <summary>Days under one measure, drawn as a bar whose height is its cut, from 0 to 1.</summary>
internal sealed record Spell(DateOnly First, DateOnly Last, double Cut, string Label);

/// <summary>
/// A chart over time, as data. It is drawn here, or handed to <c>region.js</c>, which draws the same when a region is
/// chosen: thousands of regions' charts would be too large and too slow as pictures.
/// </summary>
/// <param name="Caption">Names the vertical axis.</param>
/// <param name="Today">The last day of data.</param>
/// <param name="Traces">Later ones lie on top.</param>
internal sealed record Plot(string Caption, DateOnly Today, IReadOnlyList<Trace> Traces)
{
    public const string SpellsLabel = "Measures in force (taller is stricter)";

    /// <summary>A height to compare with, and its name.</summary>
    public (double Value, string Label)? Level { get; init; }

    public IReadOnlyList<Spell> Spells { get; init; } = [];

    /// <summary>Whether the values are near 1, and not counts from 0.</summary>
    public bool IsRatio { get; init; }

    /// <summary>
    /// The widest band, or unchecked growth, would flatten everything else, so the axis may stop short of them.
    /// </summary>
    public double Top()
    {
        var (bounded, unbounded, banded) = (Level?.Value ?? 0, 0.0, 0.0);
        foreach (var trace in Traces)
        {
            var highest = Highest(trace.Values);
            bounded = Math.Max(bounded, trace.Stroke == Stroke.Without ? 0 : highest);
            unbounded = Math.Max(unbounded, highest);
            banded = Math.Max(banded, trace.Bands.Count == 0 ? 0 : Highest(trace.Bands[0].High));
        }

        var lines = Math.Max(bounded, Level is null ? unbounded : Math.Min(unbounded, 2.5 * bounded));
        return Math.Max(IsRatio ? 1.2 : 4, Math.Clamp(banded, lines, (IsRatio ? 1.3 : 2) * lines));
    }

    public Html Figure(bool small = false)
    {
        var days = Axis.Dates(Traces.Min(trace => trace.First), Traces.Max(trace => trace.Last), Today, 4);
        var chart = new Chart(days, Axis.Numbers(Bottom(), Top(), small ? 4 : 6), small);
        foreach (var spell in Spells)
        {
            chart.Bar(spell.First.DayNumber, spell.Last.DayNumber + 1, spell.Cut, spell.Label);
        }

        foreach (var trace in Traces)
        {
            Draw(chart, trace);
        }

        if (Level is var (value, label))
        {
            chart.Level(value, label);
        }

        return chart.Moment(Today.DayNumber).Figure(Caption, small ? Html.Empty : Legend());
    }

    public Html Legend() =>
        Chart.Legend([
            .. Traces.Select(trace => (trace.Stroke, trace.Label)).Distinct(),
            .. Spells.Count > 0 ? new[] { (Stroke.Measures, SpellsLabel) } : [],
        ]);

    /// <summary>In the order in which <c>region.js</c> reads it. Days count from <see cref="Today"/>.</summary>
    public void WriteTo(PageData data)
    {
        var top = Top();
        var digits =
            IsRatio ? 2
            : top < 200 ? 1
            : 0;
        data.Open().Add(Caption).Add(Bottom(), digits).Add(top, digits).Open();
        foreach (var trace in Traces)
        {
            data.Open()
                .Add(Chart.Class(trace.Stroke))
                .Add(trace.Label)
                .Add(Day(trace.First))
                .Add(trace.StepDays)
                .Add(trace.Values, digits);
            foreach (var (low, high) in trace.Bands)
            {
                data.Open().Add(low, digits).Add(high, digits).Close();
            }

            data.Close();
        }

        data.Close().Open();
        foreach (var spell in Spells)
        {
            data.Open()
                .Add(Day(spell.First))
                .Add(Day(spell.Last) + 1)
                .Add(spell.Cut, digits: 2)
                .Add(spell.Label)
                .Close();
        }

        data.Close();
        if (Level is var (value, label))
        {
            data.Add(value, digits: 1).Add(label);
        }

        data.Close();
    }

    private static double Highest(double[] values)
    {
        var highest = 0.0;
        foreach (var value in values)
        {
            highest = value > highest && double.IsFinite(value) ? value : highest;
        }

        return highest;
    }

    private static void Draw(Chart chart, Trace trace)
    {
        foreach (var (low, high) in trace.Bands)
        {
            chart.Band(
                trace.Stroke,
                [
                    .. low.Select((value, k) => (X: trace.DayOf(k), Low: value, High: high[k]))
                        .Where(point => double.IsFinite(point.Low)),
                ]
            );
        }

        var points = trace.Values.Select((value, k) => (trace.DayOf(k), value)).ToList();
        chart.Line(trace.Stroke, points);
        if (trace.Stroke == Stroke.Data)
        {
            chart.Dots(trace.Stroke, points);
        }
    }

    private double Bottom() =>
        IsRatio && Traces.All(trace => Array.TrueForAll(trace.Values, value => value > 0.6)) ? 0.5 : 0;

    private int Day(DateOnly date) => date.DayNumber - Today.DayNumber;
}

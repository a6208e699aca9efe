using System.Globalization;
using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Reporting.Charts;

/// <summary>A linear range with labelled ticks.</summary>
internal sealed record Axis(double Min, double Max, IReadOnlyList<(double Value, string Label)> Ticks)
{
    /// <summary>From 0 at the axis's start to 1 at its end. What lies beyond the end runs off the picture.</summary>
    public double Along(double value) => Math.Clamp((value - Min) / (Max - Min), 0, 50);

    /// <summary>Round numbers that enclose a range.</summary>
    public static Axis Numbers(double min, double max, int intervals, Func<double, string>? label = null)
    {
        max = max - min > 1e-9 * Math.Abs(max) ? max : min + (min == 0 ? 1 : Math.Abs(min) / 50);
        var rough = (max - min) / intervals;
        var unit = double.Exp10(Math.Floor(Math.Log10(rough)));
        var step =
            unit
            * (rough / unit) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        var first = Math.Floor((min / step) + 1e-9);
        var last = Math.Ceiling((max / step) - 1e-9);
        return new Axis(
            first * step,
            last * step,
            [
                .. Enumerable
                    .Range(0, (int)(last - first) + 1)
                    .Select(k => (first + k) * step)
                    .Select(value => (value, (label ?? Short)(value))),
            ]
        );
    }

    /// <summary>
    /// Values are day numbers. Ticks are whole weeks apart, and one falls on <paramref name="anchor"/>.
    /// </summary>
    public static Axis Dates(DateOnly first, DateOnly last, DateOnly anchor, int intervals)
    {
        var days = Math.Max(1, last.DayNumber - first.DayNumber);
        var step = Week.Days * (int)Math.Ceiling(days / (double)Week.Days / intervals);
        var format = days > 330 ? "MMM yyyy" : "d MMM";
        return new Axis(
            first.DayNumber,
            first.DayNumber + days,
            [
                .. Enumerable
                    .Range(first.DayNumber, days + 1)
                    .Where(day => (day - anchor.DayNumber) % step == 0)
                    .Select(day =>
                        ((double)day, DateOnly.FromDayNumber(day).ToString(format, CultureInfo.InvariantCulture))
                    ),
            ]
        );
    }

    public static string Percent(double share) => $"{share:0.####%}";

    private static string Short(double value) =>
        value >= 1e6 ? $"{value / 1e6:0.##}M"
        : value >= 1e3 ? $"{value / 1e3:0.##}k"
        : $"{value:0.#####}";
}

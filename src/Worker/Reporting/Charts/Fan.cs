using EpiNet.Pipeline.Forecasting;

namespace EpiNet.Worker.Reporting.Charts;

/// <summary>Draws a quantile forecast: its median, and its 50% and 90% intervals.</summary>
internal static class Fan
{
    private static readonly Dictionary<double, int> Position = CaseForecast.Levels.Index().ToDictionary(level => level.Item, level => level.Index);

    public static double At(double[] quantiles, double level) => quantiles[Position[level]];

    public static double Median(double[] quantiles) => At(quantiles, 0.5);

    /// <summary>The weeks of a forecast, opening from the last reported week if that is known.</summary>
    public static IReadOnlyList<(DateOnly Date, double[] Quantiles)> From(DateOnly origin, double reported, double[][] weeks) =>
        [.. weeks.Select((quantiles, week) => (origin.AddDays(7 * (week + 1)), quantiles))
            .Prepend((origin, [.. CaseForecast.Levels.Select(_ => reported)])).Skip(double.IsFinite(reported) ? 0 : 1)];

    /// <summary>Two fans in one chart are legible only without their 90% bands.</summary>
    public static Chart WithFan(this Chart chart, Stroke stroke, IReadOnlyList<(DateOnly Date, double[] Quantiles)> points, bool wide = true) =>
        (wide ? chart.Band(stroke, Between(points, 0.05, 0.95)) : chart).Band(stroke, Between(points, 0.25, 0.75))
            .Line(stroke, points.Select(point => ((double)point.Date.DayNumber, Median(point.Quantiles))));

    private static (double, double, double)[] Between(IReadOnlyList<(DateOnly Date, double[] Quantiles)> points, double low, double high) =>
        [.. points.Select(point => ((double)point.Date.DayNumber, At(point.Quantiles, low), At(point.Quantiles, high)))];
}

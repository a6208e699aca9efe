using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Reporting.Charts;

/// <summary>Draws a quantile forecast: its median, and its 50% and 90% intervals.</summary>
internal static class Fan
{
    /// <summary>A place's weeks, opening from its last reported week if that is known.</summary>
    public static IReadOnlyList<(DateOnly Date, Quantiles Quantiles)> Of(
        CaseForecast forecast,
        int? region,
        double reported
    )
    {
        var weeks = CaseForecast.Horizons.Select(week => (forecast.EndOf(week), forecast.For(region, week)));
        return double.IsFinite(reported) ? [(forecast.Origin, Quantiles.Of(_ => reported)), .. weeks] : [.. weeks];
    }

    /// <summary>Two fans in one chart are legible only without their 90% bands.</summary>
    public static Chart WithFan(
        this Chart chart,
        Stroke stroke,
        IReadOnlyList<(DateOnly Date, Quantiles Quantiles)> points,
        bool wide = true
    )
    {
        var banded = wide ? chart.Band(stroke, Between(points, 0.05, 0.95)) : chart;
        return banded
            .Band(stroke, Between(points, 0.25, 0.75))
            .Line(stroke, points.Select(point => ((double)point.Date.DayNumber, point.Quantiles.Median)));
    }

    private static (double, double, double)[] Between(
        IReadOnlyList<(DateOnly Date, Quantiles Quantiles)> points,
        double low,
        double high
    ) => [.. points.Select(point => ((double)point.Date.DayNumber, point.Quantiles.At(low), point.Quantiles.At(high)))];
}

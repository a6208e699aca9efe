using EpiNet.Pipeline.Forecasting;

namespace EpiNet.Pipeline.Scoring;

/// <summary>The confirmed cases in one place in the seven days up to <paramref name="Origin"/> plus 7 times <paramref name="Horizon"/>.</summary>
/// <param name="Origin">The last day of data.</param>
/// <param name="Horizon">In weeks, from 1.</param>
/// <param name="Region">Its index, or null for all regions together.</param>
internal readonly record struct Target(DateOnly Origin, int Horizon, int? Region)
{
    public DateOnly End => Origin.AddDays(7 * Horizon);
}

/// <summary>One forecast by any model.</summary>
/// <param name="Target">What is forecast.</param>
/// <param name="Quantiles">At <see cref="CaseForecast.Levels"/>. NaN at a level that the model does not give.</param>
internal sealed record QuantileForecast(Target Target, double[] Quantiles)
{
    public static IEnumerable<QuantileForecast> In(CaseForecast forecast) =>
        from place in forecast.Regions.Select((weeks, i) => (Region: (int?)i, Weeks: weeks)).Append((Region: null, Weeks: forecast.Total))
        from week in place.Weeks.Index()
        select new QuantileForecast(new Target(forecast.Origin, week.Index + 1, place.Region), week.Item);

    /// <summary>Only the levels that another forecast gives, so that the two can be compared.</summary>
    public QuantileForecast AtLevelsOf(QuantileForecast other) =>
        this with { Quantiles = [.. Quantiles.Zip(other.Quantiles, (own, theirs) => double.IsNaN(theirs) ? double.NaN : own)] };
}

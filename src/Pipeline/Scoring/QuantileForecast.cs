using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Scoring;

/// <summary>
/// The confirmed cases in one place in the seven days up to <paramref name="Origin"/> plus 7 times
/// <paramref name="Horizon"/>.
/// </summary>
/// <param name="Origin">The last day of data.</param>
/// <param name="Horizon">In weeks, from 1.</param>
/// <param name="Region">Its index, or null for all regions together.</param>
internal readonly record struct Target(DateOnly Origin, int Horizon, int? Region)
{
    public DateOnly End => Origin.AddDays(Week.Days * Horizon);
}

/// <summary>One forecast by any model.</summary>
/// <param name="Target">What is forecast.</param>
/// <param name="Quantiles">Its distribution.</param>
internal sealed record QuantileForecast(Target Target, Quantiles Quantiles)
{
    public static IEnumerable<QuantileForecast> In(CaseForecast forecast) =>
        from place in forecast.Places
        from week in CaseForecast.Horizons
        select new QuantileForecast(new Target(forecast.Origin, week, place), forecast.For(place, week));

    /// <summary>Only the probabilities that another forecast gives, so that the two can be compared.</summary>
    public QuantileForecast AtProbabilitiesOf(QuantileForecast other) =>
        this with
        {
            Quantiles = Quantiles.Of(probability =>
                double.IsNaN(other.Quantiles.At(probability)) ? double.NaN : Quantiles.At(probability)
            ),
        };
}

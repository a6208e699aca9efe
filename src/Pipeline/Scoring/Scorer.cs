using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Scoring;

/// <summary>A forecast beside what happened, and the baseline for the same target at the same probabilities.</summary>
internal sealed record ScoredForecast(QuantileForecast Forecast, QuantileForecast Baseline, double Observed)
{
    public Target Target => Forecast.Target;

    /// <summary>The same target, as the baseline forecast it.</summary>
    public ScoredForecast OfBaseline => this with { Forecast = Baseline };

    /// <summary>Of log(1 + count).</summary>
    public ScoredForecast OnLogScale() => new(Logarithms(Forecast), Logarithms(Baseline), Logarithm(Observed));

    private static QuantileForecast Logarithms(QuantileForecast forecast) =>
        forecast with
        {
            Quantiles = new Quantiles([.. forecast.Quantiles.Select(Logarithm)]),
        };

    private static double Logarithm(double count) => Math.Log(1 + Math.Max(0, count));
}

/// <summary>Pairs forecasts with the truth and the baseline.</summary>
internal static class Scorer
{
    /// <summary>
    /// In the order given, grouped by origin and place. Targets whose truth or baseline is not known are left out.
    /// </summary>
    /// <param name="forecasts">By any model.</param>
    /// <param name="truth">As last published.</param>
    /// <param name="known">By origin, where it differs from the truth: what the baseline has to go by.</param>
    public static IReadOnlyList<ScoredForecast> Score(
        IEnumerable<QuantileForecast> forecasts,
        CaseTruth truth,
        IReadOnlyDictionary<DateOnly, CaseTruth>? known = null
    )
    {
        var groups = forecasts
            .Select(forecast =>
                (Forecast: forecast, Observed: truth.WeekTo(forecast.Target.Region, forecast.Target.End))
            )
            .Where(pair => double.IsFinite(pair.Observed))
            .GroupBy(pair => (pair.Forecast.Target.Origin, pair.Forecast.Target.Region))
            .ToList();
        var scored = new ScoredForecast[groups.Count][];
        Parallel.For(0, groups.Count, k =>
        {
            var weeks = Baseline.From(
                known?.GetValueOrDefault(groups[k].Key.Origin) ?? truth,
                groups[k].Key.Region,
                groups[k].Key.Origin,
                groups[k].Max(pair => pair.Forecast.Target.Horizon)
            );
            scored[k] = weeks is null
                ? []
                :
                [
                    .. groups[k]
                        .Select(pair => new ScoredForecast(
                            pair.Forecast,
                            (
                                pair.Forecast with
                                {
                                    Quantiles = weeks[pair.Forecast.Target.Horizon - 1],
                                }
                            ).AtProbabilitiesOf(pair.Forecast),
                            pair.Observed
                        )),
                ];
        });
        return [.. scored.SelectMany(group => group)];
    }

    /// <summary>The weighted interval score: twice the mean pinball loss over the probabilities given.</summary>
    public static double IntervalScore(Quantiles quantiles, double observed)
    {
        var sum = 0.0;
        var count = 0;
        for (var k = 0; k < quantiles.Count; k++)
        {
            if (!double.IsNaN(quantiles[k]))
            {
                var slope = Quantiles.Probabilities[k] - (observed < quantiles[k] ? 1 : 0);
                sum += slope * (observed - quantiles[k]);
                count++;
            }
        }

        return 2 * sum / count;
    }
}

namespace EpiNet.Pipeline.Scoring;

/// <summary>How good a set of forecasts was. A figure that they cannot give is null.</summary>
/// <param name="Forecasts">How many were scored, at least 1.</param>
/// <param name="Score">Their mean weighted interval score, in cases. Lower is better.</param>
/// <param name="BaselineScore">The baseline's, on the same targets.</param>
/// <param name="Coverage50">The share of truths inside the central 50% interval, its ends included.</param>
/// <param name="Coverage90">The same for the 90% interval.</param>
/// <param name="Bias">
/// The share of medians above the truth less the share below it: from -1, always too low, to 1.
/// </param>
internal sealed record Skill(
    int Forecasts,
    double Score,
    double BaselineScore,
    double? Coverage50,
    double? Coverage90,
    double? Bias
)
{
    /// <summary>Below 1 beats the baseline.</summary>
    public double? Relative => BaselineScore > 0 ? Score / BaselineScore : null;

    /// <summary>Null for no forecasts.</summary>
    public static Skill? Of(IEnumerable<ScoredForecast> forecasts)
    {
        var all = forecasts.ToList();
        return all.Count == 0
            ? null
            : new Skill(
                all.Count,
                all.Average(one => Scorer.IntervalScore(one.Forecast.Quantiles, one.Observed)),
                all.Average(one => Scorer.IntervalScore(one.Baseline.Quantiles, one.Observed)),
                all.Average(one => Covers(one, 0.25, 0.75)),
                all.Average(one => Covers(one, 0.05, 0.95)),
                all.Average(one =>
                    At(one, 0.5) is var median && double.IsNaN(median)
                        ? (double?)null
                        : Math.Sign(median - one.Observed)
                )
            );
    }

    /// <summary>Over the regions, without their total, for each horizon that has a forecast.</summary>
    public static IReadOnlyDictionary<int, Skill> ByHorizon(IEnumerable<ScoredForecast> forecasts) =>
        new SortedDictionary<int, Skill>(
            forecasts
                .Where(one => one.Target.Region is not null)
                .GroupBy(one => one.Target.Horizon)
                .ToDictionary(week => week.Key, week => Of(week)!)
        );

    private static double At(ScoredForecast one, double probability) => one.Forecast.Quantiles.At(probability);

    private static double? Covers(ScoredForecast one, double low, double high) =>
        double.IsNaN(At(one, low) + At(one, high)) ? null
        : At(one, low) <= one.Observed && one.Observed <= At(one, high) ? 1
        : 0;
}

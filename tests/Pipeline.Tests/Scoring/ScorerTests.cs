using CsCheck;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;
using MathNet.Numerics.Statistics;

namespace EpiNet.Pipeline.Tests.Scoring;

public sealed class ScorerTests
{
    private static readonly DateOnly Origin = Outbreak.Start.AddDays(21);

    [Theory]
    [InlineData(3)]
    [InlineData(47)]
    [InlineData(250)]
    public void The_score_is_the_weighted_sum_of_interval_scores(double observed)
    {
        // The other form of the same score: half the median's error, and each interval's width and misses, weighted by
        // alpha / 2.
        var quantiles = Quantiles.Of(probability => 200 * probability * probability);
        var intervals = Enumerable
            .Range(0, 11)
            .Sum(k =>
            {
                var alpha = 2 * Quantiles.Probabilities[k];
                var low = quantiles[k];
                var high = quantiles[22 - k];
                return alpha
                    / 2
                    * (high - low + (2 / alpha * (Math.Max(0, low - observed) + Math.Max(0, observed - high))));
            });
        Assert.Equal(
            ((Math.Abs(observed - quantiles[11]) / 2) + intervals) / 11.5,
            Scorer.IntervalScore(quantiles, observed),
            1e-10
        );
    }

    [Fact]
    public void The_baseline_spreads_last_week_by_past_changes()
    {
        // The changes are -30, -10, 10 and 30. Their 16 sums are -60, -40 twice, -20 three times, 0 four times, and the
        // same above.
        var weeks = Baseline.From(Weekly(10, 20, 50, 999), 0, Origin, 4)!;
        Assert.Equal([23, 35, 50, 65, 77], [.. Picked(weeks[0])]);
        Assert.Equal([5, 30, 50, 70, 95], [.. Picked(weeks[1])]);
        Assert.Equal(0, weeks[1][0]);
        Assert.Equal(50, weeks[3][11], 1e-9);
        Assert.True(weeks[3][20] > weeks[2][20] && weeks[2][20] > weeks[1][20]);

        static IEnumerable<double> Picked(Quantiles quantiles) =>
            ((int[])[2, 6, 11, 16, 20]).Select(k => Math.Round(quantiles[k], 9));
    }

    [Fact]
    public void Quantiles_of_pair_sums_are_those_of_all_the_sums_written_out() =>
        Gen.Select(Gen.Int[-20, 20].Array[1, 12], Gen.Double[-50, 50].Array[1, 12], Gen.Double[0, 1])
            .Check(drawn =>
            {
                var first = drawn.Item1.Select(value => (double)value).Order().ToArray();
                var second = drawn.Item2.Order().ToArray();
                var probability = drawn.Item3;
                var expected = first
                    .SelectMany(one => second.Select(other => one + other))
                    .QuantileCustom(probability, QuantileDefinition.R7);
                Assert.Equal(expected, new PairSums(first, second).Quantile(probability), 1e-9);
            });

    [Fact]
    public void A_total_that_falls_is_a_week_without_cases() => Assert.Equal(0, Weekly(10, 20, -5).WeekTo(0, Origin));

    [Fact]
    public void Coverage_and_bias_count_the_scored_weeks_only()
    {
        // The quantile at probability p is 100 p. Week 1 lies in both intervals, week 2 in the wider, week 3 in
        // neither, and week 4 is to come.
        var forecasts = Enumerable
            .Range(1, 4)
            .Select(week => new QuantileForecast(new Target(Origin, week, 0), Quantiles.Of(p => 100 * p)));
        var skill = Skill.Of(Scorer.Score(forecasts, Weekly(10, 20, 50, 40, 90, 99)))!;
        Assert.Equal(
            (3, 1.0 / 3, 2.0 / 3, -1.0 / 3),
            (skill.Forecasts, skill.Coverage50, skill.Coverage90, skill.Bias)
        );
    }

    [Fact]
    public void A_median_alone_is_scored_by_its_error_against_the_baselines_median()
    {
        var median = new QuantileForecast(
            new Target(Origin, 1, 0),
            Quantiles.Of(probability => probability == 0.5 ? 65 : double.NaN)
        );
        Assert.Equal(new Skill(1, 5, 20, null, null, -1), Skill.Of(Scorer.Score([median], Weekly(10, 20, 50, 70))));
    }

    private static CaseTruth Weekly(params double[] weeks) =>
        new(
            Outbreak.Start,
            [
                [.. Enumerable.Range(0, (7 * weeks.Length) + 1).Select(day => weeks.Take(day / 7).Sum())],
            ]
        );
}

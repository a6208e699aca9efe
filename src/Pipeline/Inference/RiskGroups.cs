using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Settings;
using MathNet.Numerics.RootFinding;

namespace EpiNet.Pipeline.Inference;

/// <summary>
/// Hota (5) to (7). With o the odds of being newly infected, a high-risk test is positive at odds alpha * o and a
/// low-risk one at beta * o, where beta = (1 - p) / (1 - p / alpha) and p is the share of the newly infected who are at
/// high risk.
/// </summary>
internal static class RiskGroups
{
    /// <summary>p, when it is not stated and the feed does not split its cases.</summary>
    public const double AssumedShare = 0.5;

    private const double LeastShare = 0.001;
    private const double MostShare = 0.999;

    /// <summary>
    /// The maximum-likelihood share infected, for each infected person found. The likelihood is greatest where the
    /// cases expected in both groups add up to those found, a quadratic in o, so it needs only the tests to be split.
    /// </summary>
    public static double SharePerCase(
        double cases,
        double tests,
        double highRiskTests,
        double population,
        TestingBias bias,
        double highRiskShare
    )
    {
        var lowRiskTests = tests - highRiskTests;
        if (highRiskTests == 0)
        {
            // Without a high-risk test alpha has no value. Few of the healthy are at high risk, which leaves beta = 1 -
            // p.
            return 1 / (cases + ((1 - highRiskShare) * (tests - cases)));
        }

        var alpha = bias.Alpha(highRiskTests, population);
        var beta = Beta(alpha, highRiskShare);
        var square = alpha * beta * (tests - cases);
        var linear = (alpha * highRiskTests) + (beta * lowRiskTests) - (cases * (alpha + beta));
        return 1 / (cases + ((linear + Math.Sqrt((linear * linear) + (4 * square * cases))) / 2));
    }

    /// <summary>
    /// The p at which the high-risk positivity predicts as many low-risk cases as were found. Null unless the feed
    /// splits its cases.
    /// </summary>
    public static double? ShareFromCases(Observations observations, IReadOnlyList<Region> regions, ModelSettings model)
    {
        var weeks = observations
            .Regions.SelectMany((counts, i) => Weeks(counts, regions[i].Population, model))
            .ToList();
        return !weeks.Any(week => week.Odds > 0) ? null
            : Surplus(LeastShare) <= 0 ? LeastShare
            : Surplus(MostShare) >= 0 ? MostShare
            : Brent.FindRoot(Surplus, LeastShare, MostShare, accuracy: 1e-9);

        double Surplus(double share) =>
            weeks.Sum(week => (week.Tests * (1 - (1 / (1 + (Beta(week.Alpha, share) * week.Odds))))) - week.Cases)
            / (1 + weeks.Sum(week => week.Cases));
    }

    private static double Beta(double alpha, double share) => (1 - share) / (1 - Math.Min(MostShare, share / alpha));

    /// <summary>
    /// For each week with both kinds of test: alpha, the odds o by the high-risk tests alone, and the low-risk counts a
    /// day.
    /// </summary>
    private static IEnumerable<(double Alpha, double Odds, double Tests, double Cases)> Weeks(
        RegionCounts counts,
        double population,
        ModelSettings model
    )
    {
        if (counts is not { HighRiskTests: { } highTests, HighRiskConfirmed: { } highCases })
        {
            yield break;
        }

        var known = Series.WhereAllKnown(counts.Tests, counts.Confirmed, highTests, highCases);
        for (var last = highTests.Length - 1; last >= 0; last -= 7)
        {
            double[] mean = [.. known.Select(series => Series.Window(series, last - 6, last).Mean)];
            var high = mean[2];
            var low = mean[0] - mean[2];
            if (high > 0 && low > 0 && model.Accuracy.Infected(mean[3], high) is var found && found < high)
            {
                var alpha = model.TestingBias.Alpha(high, population);
                yield return (
                    alpha,
                    found / (alpha * (high - found)),
                    low,
                    model.Accuracy.Infected(mean[1] - mean[3], low)
                );
            }
        }
    }
}

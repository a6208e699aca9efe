using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Tests.Inference;

/// <summary>
/// Reports made by other means than the paper's special case, each written out here from the true epidemic.
/// </summary>
public sealed class ObservationModelTests
{
    private static readonly Outbreak Two = Outbreak.Chain(1.4, 1.2);

    [Fact]
    public void Imperfect_tests_are_corrected_and_the_forecast_is_of_what_they_report()
    {
        var model = new ModelSettings { SmoothingDays = 1, Accuracy = new TestAccuracy(0.7, 0.98) };
        var result = Cycle.Run(Two.Inputs(model) with { Observations = Imperfect(Two) });
        var truth = Two.Truth();
        Assert.All(result.Estimate.History.Trajectory.States.Zip(truth.States), day =>
            Near.Relative(day.Second.NewInfections[1], day.First.NewInfections[1], 1e-9)
        );
        Near.Relative(
            Imperfect(Two with { Days = 67 }).Regions[1].Confirmed[^7..].Sum(),
            result.Forecast.For(1, week: 1).Median,
            0.06
        );
        Assert.Contains(result.Warnings, warning =>
            warning.Text.Contains("in R1 are taken to be false positives", StringComparison.Ordinal)
        );

        static Observations Imperfect(Outbreak outbreak) =>
            WithCases(outbreak, (counts, _, day) =>
                (0.7 * counts.Confirmed[day]) + (0.02 * (counts.Tests[day] - counts.Confirmed[day]))
            );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Two_risk_groups_give_the_true_infections_whatever_the_mix_of_tests(bool casesSplit)
    {
        // Hota (5) and (6): 80% of the newly infected are at high risk, and 2% of the others. The share of tests that
        // go to them swings from none to all.
        var truth = Two.Truth();
        var exact = Two.Reports();
        var reports = exact with
        {
            Regions =
            [
                .. exact.Regions.Select(
                    (counts, i) =>
                    {
                        double[] high = [.. counts.Tests.Select((tests, day) => tests * (day % 11) / 10)];
                        double[] highCases =
                        [
                            .. high.Select(
                                (tests, day) => tests * Positive(0.8, 0.02, truth.States[day].NewInfections[i])
                            ),
                        ];
                        double[] cases =
                        [
                            .. high.Select(
                                (tests, day) =>
                                    highCases[day]
                                    + (
                                        (counts.Tests[day] - tests)
                                        * Positive(0.2, 0.98, truth.States[day].NewInfections[i])
                                    )
                            ),
                        ];
                        return counts with
                        {
                            Confirmed = cases,
                            HighRiskTests = high,
                            HighRiskConfirmed = casesSplit ? highCases : null,
                        };
                    }
                ),
            ],
        };
        var model = new ModelSettings
        {
            SmoothingDays = 1,
            TestingBias = new(BiasForm.Constant, 40),
            HighRiskShare = casesSplit ? null : 0.8,
        };
        var estimate = Cycle.Estimate(Two.Inputs(model) with { Observations = reports });

        Assert.Equal(0.8, estimate.Model.HighRiskShare!.Value, 0.01);
        Assert.All(estimate.History.Trajectory.States.Zip(truth.States), day =>
            Near.Relative(day.Second.NewInfections[0], day.First.NewInfections[0], casesSplit ? 0.04 : 0.021)
        );

        static double Positive(double ofInfected, double ofOthers, double u) =>
            ofInfected * u / ((ofInfected * u) + (ofOthers * (1 - u)));
    }

    [Fact]
    public void The_two_group_estimate_maximises_the_likelihood()
    {
        // 90 of 300 high-risk tests and 4 of 2,000 others are positive.
        static double Likelihood(double u) =>
            Binomial.PMFLn(0.6 * u / ((0.6 * u) + (0.03 * (1 - u))), 300, 90)
            + Binomial.PMFLn(0.4 * u / ((0.4 * u) + (0.97 * (1 - u))), 2000, 4);
        var best = Enumerable.Range(1, 5000).Select(k => k * 1e-5).MaxBy(Likelihood);
        Assert.Equal(
            best,
            94 * RiskGroups.SharePerCase(94, 2300, 300, 1e6, new TestingBias(BiasForm.Constant, 20), 0.6),
            1e-5
        );
    }

    [Fact]
    public void A_delay_distribution_keeps_a_lockdown_from_misleading_the_estimate()
    {
        var withSpread = Enumerable.Range(40, 18).Max(start => LockdownError(start, 4));
        var fixedDelay = Enumerable.Range(40, 18).Max(start => LockdownError(start, 0));
        Assert.InRange(withSpread, 0, 0.06);
        Assert.InRange(fixedDelay, 2 * withSpread, 1);
    }

    /// <summary>
    /// The log errors of today's infected share and of the rate, when true delays are gamma with mean 8 and standard
    /// deviation 4.
    /// </summary>
    private static double LockdownError(int start, double statedDeviation)
    {
        var outbreak = Outbreak.Chain(1.5) with
        {
            Delay = 8,
            Seed = _ => 1e-5,
            Factor = (day, _) => day >= start ? 0.5 : 1,
        };
        var truth = outbreak.Truth();
        var reports = WithCases(outbreak, (counts, i, day) =>
        {
            var u = Enumerable
                .Range(0, day + 9)
                .Sum(delay =>
                    truth.States[day + 8 - delay].NewInfections[i]
                    * (Gamma.CDF(4, 0.5, delay + 0.5) - Gamma.CDF(4, 0.5, Math.Max(0, delay - 0.5)))
                );
            return counts.Tests[day] * outbreak.Alpha(3000, 1e6) * u / ((outbreak.Alpha(3000, 1e6) * u) + 1 - u);
        });
        var inputs = outbreak.Inputs(
            new ModelSettings { DelayDays = 8, DelayDeviationDays = statedDeviation },
            null,
            new AppliedMeasure(Outbreak.Start.AddDays(start), null, 0, 0.5)
        );
        var estimate = Cycle.Estimate(inputs with { Observations = reports });
        return Math.Abs(Math.Log(estimate.Today.Infected[0] / truth.Last.Infected[0]))
            + Math.Abs(Math.Log(estimate.Unrestricted.TotalInto(0) / 0.3));
    }

    private static Observations WithCases(Outbreak outbreak, Func<RegionCounts, int, int, double> cases)
    {
        var exact = outbreak.Reports();
        return exact with
        {
            Regions =
            [
                .. exact.Regions.Select(
                    (counts, i) =>
                        counts with
                        {
                            Confirmed = [.. counts.Confirmed.Select((_, day) => cases(counts, i, day))],
                        }
                ),
            ],
        };
    }
}

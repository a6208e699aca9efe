using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Tests.Inference;

/// <summary>The defaults, on the faults that break the paper's inference.</summary>
public sealed class RobustInferenceTests
{
    private static readonly Outbreak One = Outbreak.Chain(1.3);

    [Fact]
    public void Smoothing_does_not_shift_the_curve()
    {
        var inferred = One.Infer(new ModelSettings()).Trajectory;
        Near.Relative(One.Truth()[new InfectionDay(inferred.LastDay)].Infected[0], inferred.Last.Infected[0], 0.015);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0)]
    public void Losing_the_tests_is_no_jump_in_infections(double tests)
    {
        var reports = Steady(cases: 100, tests: 2500);
        Array.Fill(reports.Regions[0].Tests, double.NaN, 30, 20);
        Array.Fill(reports.Regions[0].Tests, tests, 40, 10);

        // alpha = 9 * sqrt(1e6 / 2500) = 180.
        Assert.All(One.Infer(new ModelSettings(), reports).Trajectory.States, state =>
            Near.Relative(100 / (100 + (180.0 * 2400)), state.NewInfections[0], 1e-9)
        );
    }

    [Fact]
    public void Tests_that_are_nearly_all_positive_are_not_trusted() =>
        Near.Relative(
            100 / 0.3 / 1e6,
            One.Infer(new ModelSettings(), Steady(cases: 100, tests: 101)).Trajectory.Last.NewInfections[0],
            1e-9
        );

    [Fact]
    public void A_feed_that_starts_mid_outbreak_shows_no_false_growth()
    {
        var reports = Steady(cases: 300, tests: double.NaN, days: 14);
        reports = reports with { Regions = [reports.Regions[0] with { EarlierConfirmed = 30_000 }] };
        var estimate = Cycle.Estimate(One.Inputs() with { Observations = reports });
        Assert.Equal(1, estimate.Reproduction(0).Median, 0.03);
        Assert.Equal(1 - ((30_000 + (300 * 19)) / 0.3 / 1e6), estimate.Today.Susceptible[0], 0.001);
    }

    [Fact]
    public void More_infections_than_people_leave_some_susceptible_and_degrade_the_advice()
    {
        var result = Cycle.Run(One.Inputs() with { Observations = Steady(cases: 20_000, tests: double.NaN) });
        Assert.All(result.Estimate.States.States, state => Assert.InRange(state.Susceptible[0], 1e-9, 1));
        Assert.Contains(result.Warnings, warning =>
            warning.Degrades && warning.Text.Contains("susceptible in R0", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void With_waning_a_steady_epidemic_reaches_its_equilibrium()
    {
        // 0.1% a day, infectious for 5 days and then immune for 100.
        var last = One.Infer(
            new ModelSettings { ImmunityDays = 100 },
            Steady(cases: 300, tests: double.NaN, days: 1500)
        ).Trajectory.Last;
        Assert.Equal(1 - 0.005 - 0.1, last.Susceptible[0], 1e-6);
    }

    [Fact]
    public void Too_little_history_says_how_much_is_needed() =>
        Assert.Contains(
            "14 days are needed",
            Assert.Throws<UnusableDataException>(() => One.Infer(new ModelSettings(), Steady(5, 100, days: 13))).Message
        );

    [Fact]
    public void The_interval_of_one_day_is_the_Beta_posterior()
    {
        var model = new ModelSettings { SmoothingDays = 1, TestingBias = new(BiasForm.Constant, 1) };
        var interval = Cycle
            .Estimate(One.Inputs(model) with { Observations = Steady(cases: 20, tests: 5000) })
            .Intervals(0)[30]
            .NewInfections;
        Near.Relative(MathNet.Numerics.Distributions.Beta.InvCDF(20.5, 4980.5, 0.05), interval.Low, 0.005);
        Near.Relative(MathNet.Numerics.Distributions.Beta.InvCDF(20.5, 4980.5, 0.95), interval.High, 0.005);
    }

    private static Observations Steady(double cases, double tests, int days = 50) =>
        new(
            Outbreak.Start,
            [
                new RegionCounts(
                    [.. Enumerable.Repeat(tests, days)],
                    [.. Enumerable.Repeat(cases, days)],
                    [.. Enumerable.Repeat(double.NaN, days)]
                ),
            ]
        );
}

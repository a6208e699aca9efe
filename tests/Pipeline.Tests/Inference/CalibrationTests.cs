using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Tests.Inference;

/// <summary>The true testing bias is a third of the stated one: 3 where the default says 9.</summary>
public sealed class CalibrationTests
{
    private static readonly Outbreak Three = Outbreak.Chain(1.5, 1.4, 1.3) with
    {
        Alpha = (tests, people) => 3 * Math.Sqrt(people / tests),
    };
    private static readonly ModelSettings Remark2 = new() { Calibration = CalibrationMethod.LeastSquares };
    private static readonly DateOnly Surveyed = Outbreak.Start.AddDays(45);

    [Fact]
    public void A_surveys_total_gives_the_bias()
    {
        var (estimate, statement) = With(new Survey(Surveyed, [double.NaN, double.NaN, double.NaN], TrueTotal()));
        Assert.All(estimate.Calibration!.Factors, factor => Near.Relative(1.0 / 3, factor, 0.02));
        Assert.Contains("model.testing_bias.value 3.0", statement);
        Near.Relative(Three.Truth().Last.Infected[2], estimate.Today.Infected[2], 0.05);
    }

    [Fact]
    public void A_listed_region_is_matched_to_its_own_share()
    {
        var (estimate, statement) = With(new Survey(Surveyed, [0.01, double.NaN, 0], TrueTotal()));
        Near.Relative(0.01, 1 - estimate.History.Trajectory[new InfectionDay(Surveyed)].Susceptible[0], 0.01);
        Assert.All([1, 2], i => Near.Relative(1.0 / 3, estimate.Calibration!.Factors[i], 0.02));
        Assert.Contains("No testing bias gives its share for R2", statement);
    }

    [Fact]
    public void Without_tests_a_survey_gives_the_ascertainment()
    {
        var inputs = Three.Inputs();
        Assert.All(inputs.Observations.Regions, counts => Array.Fill(counts.Tests, double.NaN));
        var confirmed = inputs.Observations.Regions.Sum(counts => counts.Confirmed[..46].Sum());
        var (_, statement) = With(
            new Survey(Surveyed, [double.NaN, double.NaN, double.NaN], confirmed / 0.098 / 6e6),
            inputs
        );
        Assert.Contains("model.ascertainment 0.099", statement);
    }

    [Theory]
    [InlineData(58, 0.02, "known only from data to 2021-03-08")]
    [InlineData(-30, 0.02, "before the feed begins")]
    [InlineData(45, 1e-9, "No testing bias gives the total")]
    public void A_survey_that_cannot_be_used_says_why(int day, double total, string why)
    {
        var (estimate, statement) = With(
            new Survey(Outbreak.Start.AddDays(day), [double.NaN, double.NaN, double.NaN], total)
        );
        Assert.Equal([1, 1, 1], estimate.Calibration!.Factors);
        Assert.Contains(why, statement);
    }

    [Fact]
    public void Least_squares_finds_the_bias_of_an_epidemic_that_burns_out()
    {
        var outbreak = Three with { Days = 160 };
        var calibration = Cycle
            .Estimate(outbreak.Inputs(Remark2) with { Observations = outbreak.NoisyReports(new Random(1)) })
            .Calibration!;
        Assert.StartsWith("Least squares gives", calibration.Statement);
        Near.Relative(1.0 / 3, calibration.Factors[0], 0.05);
    }

    [Theory]
    [InlineData(50, 1, "too few people")]
    [InlineData(140, 0.6, "transmission changed")]
    public void Least_squares_says_when_the_data_cannot_tell(int days, double laterFactor, string why)
    {
        var outbreak = Three with
        {
            Days = days,
            Seed = _ => 2e-5,
            Factor = (day, _) => day is >= 60 and < 90 ? laterFactor : 1,
        };
        var calibration = Cycle
            .Estimate(outbreak.Inputs(Remark2) with { Observations = outbreak.NoisyReports(new Random(1)) })
            .Calibration!;
        Assert.StartsWith($"The data cannot tell the testing bias: {why}", calibration.Statement);
        Assert.Equal([1, 1, 1], calibration.Factors);
    }

    private static double TrueTotal() =>
        Three
            .Network.Regions.Select(
                (region, i) => region.Population * (1 - Three.Truth()[new InfectionDay(Surveyed)].Susceptible[i])
            )
            .Sum() / 6e6;

    private static (Estimate Estimate, string Statement) With(Survey survey, CycleInputs? inputs = null)
    {
        inputs ??= Three.Inputs();
        inputs = inputs with { Observations = inputs.Observations with { Survey = survey } };
        var estimate = Cycle.Estimate(inputs);
        return (estimate, string.Join(' ', EstimateWarnings.Of(inputs, estimate).Select(warning => warning.Text)));
    }
}

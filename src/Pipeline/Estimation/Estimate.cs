using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Estimation;

/// <summary>What is known of the epidemic on the as-of date.</summary>
/// <param name="History">What the reports show.</param>
/// <param name="Fitted">The unrestricted rates.</param>
/// <param name="States">The history, continued by the model to the as-of date.</param>
/// <param name="Applied">The measures that had started by then.</param>
/// <param name="InForce">The rates under the measures of the as-of date.</param>
internal sealed record Estimate(
    InferredHistory History,
    FittedModel Fitted,
    Trajectory States,
    AppliedMeasures Applied,
    Rates InForce
)
{
    /// <summary>Null when the estimate was put together without that step.</summary>
    public BiasCalibration? Calibration { get; init; }

    /// <summary>As stated or as the feed's split of cases gives it. Null when it is assumed or not needed.</summary>
    public double? HighRiskShare { get; init; }

    public EpidemicState Today => States.Last;

    /// <summary>Under the measures in force.</summary>
    public double Reproduction(int region) => InForce.RegionalReproduction(region, Today.Susceptible[region]);

    public Interval ReproductionInterval(int region) =>
        Interval.LogNormal(Reproduction(region), Fitted.Levels[region].LogDeviation);

    /// <summary>
    /// Of the whole network's R under the measures in force. It takes two eigenvectors, so keep the result.
    /// </summary>
    public Interval NetworkReproductionInterval() =>
        NetworkUncertainty.Reproduction(InForce, Today.Susceptible, Fitted.Levels);

    /// <summary>At the region's own R, under the measures in force.</summary>
    public DoublingTime DoublingDays(int region)
    {
        var (low, high) = ReproductionInterval(region);
        return new DoublingTime(Growth(Reproduction(region)), new Interval(Growth(low), Growth(high)));

        double Growth(double reproduction) => InForce.GrowthAt(region, reproduction);
    }

    /// <summary>One for each day of <see cref="States"/>.</summary>
    public StateInterval[] Intervals(int region, ModelSettings model) =>
        StateIntervals.For(
            States,
            region,
            History.Incidence[region],
            InForce.Recovery[region],
            Fitted.Levels[region],
            model
        );
}

using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline;

/// <summary>What is known of the epidemic on the as-of date.</summary>
/// <param name="History">What the reports show.</param>
/// <param name="Fitted">The unrestricted rates.</param>
/// <param name="States">The history, continued by the model to the as-of date.</param>
/// <param name="Applied">The measures that had started by then.</param>
/// <param name="InForce">The rates under the measures of the as-of date.</param>
internal sealed record Estimate(InferredHistory History, FittedModel Fitted, Trajectory States, AppliedMeasures Applied, Rates InForce)
{
    public EpidemicState Today => States.Last;

    /// <summary>Under the measures in force.</summary>
    public double Reproduction(int region) => InForce.RegionalReproduction(region, Today.Susceptible[region]);

    public Interval ReproductionInterval(int region) => Interval.LogNormal(Reproduction(region), Fitted.Levels[region].LogDeviation);

    /// <summary>One for each day of <see cref="States"/>.</summary>
    public StateInterval[] Intervals(int region, ModelSettings model) =>
        StateIntervals.For(States, region, History.Incidence[region], InForce.Recovery[region], Fitted.Levels[region].LogDeviation, model);
}

using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// One figure with no measures, with those in force, with only the plan's closures, and with the whole plan.
/// </summary>
internal readonly record struct ByScenario(double Unrestricted, double Current, double AfterLinks, double Recommended);

/// <summary>How fast the epidemic spreads on the whole network, at today's susceptible shares.</summary>
internal sealed record Spread(ByScenario Growth, ByScenario Reproduction)
{
    public static Spread Of(Estimate estimate, Plan plan)
    {
        var unrestricted = estimate.Unrestricted;
        var susceptible = estimate.Today.Susceptible;
        ByScenario growth = default;
        ByScenario reproduction = default;
        Parallel.Invoke(
            () => growth = Measure((rates, guess) => rates.Growth(susceptible, guess)),
            () => reproduction = Measure((rates, guess) => rates.ReproductionNumber(susceptible, guess))
        );
        return new Spread(growth, reproduction);

        ByScenario Measure(Func<Rates, double[]?, double> radius)
        {
            var free = radius(unrestricted, plan.UnrestrictedGuess.Right);
            return new ByScenario(
                free,
                estimate.Applied.Rows.Count == 0 ? free : radius(estimate.InForce, null),
                plan.Closed.Count == 0 ? free : radius(unrestricted.Without(plan.Closed), plan.UnrestrictedGuess.Right),
                radius(plan.Rates, plan.LogVector)
            );
        }
    }
}

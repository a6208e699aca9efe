using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Inference;

/// <summary>90% credible intervals for one region on one day.</summary>
internal readonly record struct StateInterval(Interval Susceptible, Interval Infected, Interval Recovered, Interval NewInfections);

/// <summary>
/// Carries the posterior of each day's positivity through to the states. The odds of a Beta posterior are close to a gamma
/// variable, and every state is a weighted sum of such days. Projected days add the error of the fitted rate, which compounds.
/// The testing bias and the delay are taken as given.
/// </summary>
internal static class StateIntervals
{
    /// <param name="trajectory">The inferred days, then the projected ones.</param>
    /// <param name="region">Its index.</param>
    /// <param name="incidence">The region's reports.</param>
    /// <param name="recoveryRate">The region's.</param>
    /// <param name="rateDeviation">The standard deviation of the logarithm of the region's fitted rate.</param>
    /// <param name="model">For the smoothing and the waning.</param>
    public static StateInterval[] For(
        Trajectory trajectory, int region, Incidence incidence, double recoveryRate, double rateDeviation, ModelSettings model)
    {
        var intervals = new StateInterval[trajectory.Days];
        var lastKnown = incidence.LastKnownDay;
        double infectedVariance = 0, everVariance = 0, drift = 0, everDrift = 0, relativeVariance = 0, unseen = 0;
        for (var day = 0; day < intervals.Length; day++)
        {
            var state = trajectory.States[day];
            var (newInfections, infected, ever) = (state.NewInfections[region], state.Infected[region], 1 - state.Susceptible[region]);
            double newVariance;
            if (day <= lastKnown)
            {
                var perCase = incidence.SharePerCase[day] * incidence.Dispersion[day];
                unseen = perCase * Incidence.PriorCases / model.SmoothingDays;
                var daily = perCase * (newInfections + unseen);
                infectedVariance = (Math.Pow(1 - recoveryRate, 2) * infectedVariance) + daily;
                everVariance = (Math.Pow(1 - model.WaningRate, 2) * everVariance) + daily;
                newVariance = daily / model.SmoothingDays;
                relativeVariance = infectedVariance / Math.Pow(infected + (unseen / recoveryRate), 2);
            }
            else
            {
                newVariance = Math.Pow(newInfections + unseen, 2) * (relativeVariance + Math.Pow(drift + rateDeviation, 2));
                drift += infected > 0 ? rateDeviation * newInfections / infected : 0;
                infectedVariance = Math.Pow(infected + (unseen / recoveryRate), 2) * (relativeVariance + (drift * drift));
                everDrift += Math.Sqrt(newVariance);
            }

            var everInfected = Interval.Gamma(ever, ever + unseen, everVariance + (everDrift * everDrift)).AtMost(1);
            var recoveredShare = ever > 0 ? Math.Min(1, state.Recovered(region) / ever) : 0;
            intervals[day] = new StateInterval(
                Around(state.Susceptible[region], 1 - everInfected.High, 1 - everInfected.Low),
                Interval.Gamma(infected, infected + (unseen / recoveryRate), infectedVariance).AtMost(1),
                Around(state.Recovered(region), recoveredShare * everInfected.Low, recoveredShare * everInfected.High),
                Interval.Gamma(newInfections, newInfections + unseen, newVariance).AtMost(1));
        }

        return intervals;
    }

    private static Interval Around(double estimate, double low, double high) => new(Math.Min(estimate, low), Math.Max(estimate, high));
}

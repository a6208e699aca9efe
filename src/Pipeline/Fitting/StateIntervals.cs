using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>90% credible intervals for one region on one day.</summary>
internal readonly record struct StateInterval(
    Interval Susceptible,
    Interval Infected,
    Interval Recovered,
    Interval NewInfections
);

/// <summary>
/// Carries the posterior of each day's positivity through to the states. The odds of a Beta posterior are close to a
/// gamma variable, and every state is a weighted sum of such days. Projected days add the error of the fitted rate,
/// which compounds. The testing bias and the delay are taken as given.
/// </summary>
internal static class StateIntervals
{
    /// <param name="trajectory">The inferred days, then the projected ones.</param>
    /// <param name="region">Its index.</param>
    /// <param name="incidence">The region's reports.</param>
    /// <param name="recoveryRate">The region's.</param>
    /// <param name="level">How sure the region's fitted rate is.</param>
    /// <param name="model">For the smoothing and the waning.</param>
    public static StateInterval[] For(
        Trajectory trajectory,
        int region,
        Incidence incidence,
        double recoveryRate,
        TransmissionLevel level,
        ModelSettings model
    )
    {
        var intervals = new StateInterval[trajectory.Days];
        var lastKnown = incidence.LastKnownDay;
        var smoothed = VarianceAfterSmoothing(recoveryRate, model.SmoothingDays);
        var blur = ReportBlur.OfSmoothed(model).Variance;
        double rawVariance = 0;
        double infectedVariance = 0;
        double everVariance = 0;
        double generations = 0;
        double everDrift = 0;
        double everBent = 0;
        double stateDeviation = 0;
        double unseen = 0;
        for (var day = 0; day < intervals.Length; day++)
        {
            var state = trajectory.States[day];
            var newInfections = state.NewInfections[region];
            var infected = state.Infected[region];
            var ever = 1 - state.Susceptible[region];
            double newVariance;
            if (day <= lastKnown)
            {
                var perCase = incidence.VariancePerInfection(day);
                unseen = perCase * Incidence.PriorCases / model.SmoothingDays;
                var daily = perCase * (newInfections + unseen);

                // Smoothing moves a curve by half its second derivative times the variance of the window.
                var bent = (Square(Growth(day)) + ((Growth(day) - Growth(Math.Max(0, day - 7))) / 7)) * blur / 2;
                everBent = Growth(day) * newInfections * blur / 2;
                rawVariance = (Square(1 - recoveryRate) * rawVariance) + daily;
                infectedVariance = (smoothed * rawVariance) + Square(bent * infected);
                everVariance = (Square(1 - model.WaningRate) * everVariance) + daily;
                newVariance = (daily / model.SmoothingDays) + Square(bent * newInfections);
                stateDeviation = Math.Sqrt(smoothed * rawVariance) / (infected + (unseen / recoveryRate));
            }
            else
            {
                newVariance = Square(newInfections + unseen) * RelativeVariance(generations + 1);
                generations += infected > 0 ? newInfections / infected : 0;
                infectedVariance = Square(infected + (unseen / recoveryRate)) * RelativeVariance(generations);
                everDrift += Math.Sqrt(newVariance);
            }

            var everInfected = Interval
                .Gamma(ever, ever + unseen, everVariance + Square(everDrift) + Square(everBent))
                .AtMost(1);
            var recoveredShare = ever > 0 ? Math.Min(1, state.Recovered(region) / ever) : 0;
            intervals[day] = new StateInterval(
                Around(state.Susceptible[region], 1 - everInfected.High, 1 - everInfected.Low),
                Interval.Gamma(infected, infected + (unseen / recoveryRate), infectedVariance).AtMost(1),
                Around(state.Recovered(region), recoveredShare * everInfected.Low, recoveredShare * everInfected.High),
                Interval.Gamma(newInfections, newInfections + unseen, newVariance).AtMost(1)
            );
        }

        return intervals;

        double Growth(int day)
        {
            var state = trajectory.States[day];
            return state.Infected[region] > 0
                ? (state.NewInfections[region] / state.Infected[region]) - recoveryRate
                : 0;
        }

        // Of a state that the fitted rate has multiplied this many times over.
        double RelativeVariance(double times) =>
            Square(stateDeviation)
            + Square(times * level.LogDeviation)
            + (2 * level.StateCorrelation * stateDeviation * times * level.CountDeviation);
    }

    /// <summary>
    /// The share of the infected share's variance that a moving mean leaves, since its days are correlated by 1 -
    /// gamma.
    /// </summary>
    private static double VarianceAfterSmoothing(double recoveryRate, int days) =>
        Enumerable
            .Range(1 - days, (2 * days) - 1)
            .Sum(lag => (days - Math.Abs(lag)) * Math.Pow(1 - recoveryRate, Math.Abs(lag))) / (days * days);

    private static double Square(double value) => value * value;

    private static Interval Around(double estimate, double low, double high) =>
        new(Math.Min(estimate, low), Math.Max(estimate, high));
}

using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// Hota's Remark 2: the testing bias under which constant rates fit the whole history best. The bias shows only in how
/// fast the susceptible run out, so this needs a large epidemic in which nothing else changed. The paper's cost shrinks
/// with the inferred infections and always picks the largest bias; here errors are in units of counting noise.
/// </summary>
internal static class LeastSquaresCalibration
{
    /// <summary>Factors from 1/16 to 16 are tried, this many for each doubling.</summary>
    private const int StepsPerDoubling = 4;
    private const int Steps = 4 * StepsPerDoubling;

    /// <summary>Errors above this multiple of counting noise mean that the rates were not constant.</summary>
    private const double MostMisfit = 3;

    /// <summary>The 90th percentile of chi-squared with one degree of freedom.</summary>
    private const double Significant = 2.71;

    /// <summary>A week with fewer cases than this is not close enough to normal.</summary>
    private const double LeastCases = 10;

    public static BiasCalibration From(
        Observations observations,
        Network network,
        AppliedMeasures applied,
        ModelSettings model
    )
    {
        var coarse = Enumerable
            .Range(-Steps / StepsPerDoubling, (2 * Steps / StepsPerDoubling) + 1)
            .Select(k => Try(k))
            .ToList();
        var centre = coarse.MinBy(trial => trial.Cost).Doublings;
        var fine = Enumerable
            .Range(-StepsPerDoubling, (2 * StepsPerDoubling) + 1)
            .Select(k => Try(centre + ((double)k / StepsPerDoubling)))
            .ToList();
        var at = Math.Clamp(fine.Index().MinBy(trial => trial.Item.Cost).Index, 1, fine.Count - 2);
        var below = fine[at - 1];
        var best = fine[at];
        var above = fine[at + 1];
        var misfit = best.Cost / best.Freedom;
        if (best.Freedom > 0 && misfit > MostMisfit)
        {
            return Untold("transmission changed over time, which hides the slowing that it would show in");
        }

        // The cost must rise clearly within a factor of 2 on both sides.
        var enough = best.Cost + (Significant * Math.Max(1, misfit));
        var curvature = below.Cost - (2 * best.Cost) + above.Cost;
        if (
            !(
                best.Freedom > 0
                && Try(best.Doublings - 1).Cost > enough
                && Try(best.Doublings + 1).Cost > enough
                && double.IsFinite(curvature)
                && curvature > 0
            )
        )
        {
            return Untold("too few people have been infected for the epidemic to slow by itself");
        }

        var doublings = best.Doublings + ((below.Cost - above.Cost) / (2 * curvature * StepsPerDoubling));
        var error = Math.Sqrt(2 * (enough - best.Cost) / curvature) / StepsPerDoubling;
        var setting = BiasCalibration.Setting(
            observations,
            model,
            double.Exp2(doublings),
            double.Exp2(doublings - error),
            double.Exp2(doublings + error)
        );
        return new BiasCalibration(
            [.. network.Regions.Select(_ => double.Exp2(doublings))],
            $"Least squares gives {setting}, if only the applied measures changed transmission."
        );

        BiasCalibration Untold(string why) =>
            BiasCalibration.AsStated(
                network.Regions,
                $"The data cannot tell the testing bias: {why}. "
                    + "The stated bias is used. A seroprevalence survey can tell it."
            );

        (double Doublings, double Cost, int Freedom) Try(double doublings)
        {
            var history = StateInference.Infer(
                observations,
                network.Regions,
                applied,
                model.WithBiasTimes(double.Exp2(doublings))
            );
            var regressors = Transmission.RegressorsFor(history, network.Links, applied, observations.Days, model);
            var regions = Exposure
                .ByRegion(network.Mixing, history, regressors, int.MaxValue, observations.Days, model)
                .Select((exposure, i) => Misfit(exposure, history.Incidence[i]))
                .ToList();
            return (
                doublings,
                history.Rescaled.Count > 0 ? double.PositiveInfinity : regions.Sum(region => region.Cost),
                regions.Sum(region => region.Freedom)
            );
        }
    }

    /// <summary>
    /// How far each week's level is from the region's mean. Weeks are chosen by their cases, which no bias changes.
    /// </summary>
    private static (double Cost, int Freedom) Misfit(Exposure exposure, Incidence incidence)
    {
        // The first two weeks still carry the guess at the starting state.
        var weeks = Enumerable
            .Range(0, Math.Max(0, (exposure.LastDay - 14) / 7))
            .Select(back => exposure.LastDay - (7 * back))
            .Where(day => 7 * incidence.Cases[day] >= LeastCases)
            .Select(exposure.Week)
            .Where(week => week.Expected > 0)
            .ToList();
        var level = weeks.Sum(week => week.Observed) / weeks.Sum(week => week.Expected);
        return level > 0
            ? (
                weeks.Sum(week => Math.Pow(week.Observed - (level * week.Expected), 2) / (level * week.Expected)),
                weeks.Count - 1
            )
            : (0, 0);
    }
}

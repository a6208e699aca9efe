using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// The network model run forward from any inferred day. Forecasts want a shorter memory than control does, so each region's
/// level is fitted again on the last few days. Trends fade, so that level drifts toward the one at which cases stay flat.
/// </summary>
internal sealed class PointForecast(InferredHistory history, Trajectory states, Rates shape, AppliedMeasures applied, ModelSettings model)
{
    private const double HalfLifeDays = 1;
    private const int MemoryDays = 7;
    private const double DailyDamping = 0.95;

    private readonly Regressors regressors = new(states, shape.Links, applied, model, firstDay: 0);

    /// <summary>By region and week: the cases expected after the reports that were in when <paramref name="lastDay"/> was inferred.</summary>
    public double[][] From(int lastDay)
    {
        var evidence = Transmission.Against(shape.Contact, history, regressors, lastDay, MemoryDays, HalfLifeDays, model);
        var levels = Transmission.Pool(evidence, fallback: 1);
        var (state, start) = (states.States[lastDay], states.FirstDay.AddDays(lastDay));
        var known = applied.Through(start.AddDays(model.DelayDays + model.SmoothingLag));
        var atStart = Projection.InForce(shape, known, start, 1).Single();
        double[] flat = [.. levels.Select((level, i) => atStart.RegionalReproduction(i, state.Susceptible[i]) is > 0 and var r ? 1 / r : level.Multiplier)];

        double[][] cases = [.. levels.Select(_ => new double[CaseForecast.Weeks])];
        var scale = new double[levels.Length];
        var ahead = 0;
        foreach (var rates in Projection.InForce(shape, known, start.AddDays(1), model.SmoothingLag + (7 * CaseForecast.Weeks)))
        {
            var fading = Math.Pow(DailyDamping, ++ahead);
            for (var i = 0; i < scale.Length; i++)
            {
                scale[i] = double.Lerp(flat[i], levels[i].Multiplier, fading);
            }

            state = Dynamics.Step(state, rates, model.WaningRate, scale);
            for (var i = 0; i < scale.Length && ahead > model.SmoothingLag; i++)
            {
                cases[i][(ahead - model.SmoothingLag - 1) / 7] += state.NewInfections[i] / history.Incidence[i].SharePerCase[lastDay];
            }
        }

        return cases;
    }
}

using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Estimation;

/// <summary>Calibrates, infers, fits and projects.</summary>
internal static class Estimator
{
    /// <exception cref="UnusableDataException">The data cannot support an estimate.</exception>
    public static Estimate From(CycleInputs inputs)
    {
        var observations = inputs.Observations;
        var network = inputs.Network;
        StateInference.RequireHistory(observations, inputs.Model);
        var applied = inputs.Applied?.Through(inputs.AsOf) ?? AppliedMeasures.None(network.Links);
        var model = inputs.Model with
        {
            HighRiskShare = inputs.Model.HighRiskShare
                ?? RiskGroups.ShareFromCases(observations, network.Regions, inputs.Model),
        };
        var calibration = model.Calibration switch
        {
            CalibrationMethod.Survey when observations.Survey is { } survey => SurveyCalibration.From(
                survey,
                observations,
                network.Regions,
                model
            ),
            CalibrationMethod.LeastSquares => LeastSquaresCalibration.From(observations, network, applied, model),
            _ => BiasCalibration.AsStated(network.Regions),
        };

        var history = StateInference.Infer(observations, network.Regions, applied, model, calibration.Factors);
        var fitted = RateFit.Fit(history, network, applied, model, inputs.Policy.RecoveryBoost);
        var states = Projection.ToDay(history, fitted.Rates, applied, model, inputs.AsOf);
        return new Estimate(history, fitted, states, applied, applied.InForce(fitted.Rates, inputs.AsOf))
        {
            Calibration = calibration,
            HighRiskShare = model.HighRiskShare,
        };
    }
}

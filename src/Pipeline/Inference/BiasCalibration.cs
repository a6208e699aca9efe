using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Inference;

/// <summary>What calibration made of the stated testing bias.</summary>
/// <param name="Factors">By region: what its bias, or its ascertainment if it has no tests, is multiplied by.</param>
/// <param name="Statement">For the reader of the advice, in whole sentences. Null if no calibration was tried.</param>
internal sealed record BiasCalibration(IReadOnlyList<double> Factors, string? Statement)
{
    public static BiasCalibration AsStated(IReadOnlyList<Region> regions, string? why = null) =>
        new([.. regions.Select(_ => 1.0)], why);

    /// <summary>
    /// The setting that a factor amounts to, as a user would write it. Two more factors are the ends of its interval.
    /// </summary>
    public static string Setting(Observations observations, ModelSettings model, params double[] factors)
    {
        var tested = observations.Regions.Any(counts => counts.Tests.Any(tests => tests > 0));
        var values = factors
            .Select(model.WithBiasTimes)
            .Select(scaled => tested ? scaled.TestingBias.Value : scaled.Ascertainment)
            .Select(value => value is >= 100 ? $"{value:0}" : $"{value:G3}")
            .ToList();
        return $"{(tested ? "model.testing_bias.value" : "model.ascertainment")} {values[0]}"
            + (values.Count == 3 ? $" (90%: {values[1]} to {values[2]})" : "");
    }
}

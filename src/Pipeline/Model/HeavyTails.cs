using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Model;

/// <summary>The errors of nowcasts and forecasts: Student's t with four degrees of freedom.</summary>
internal static class HeavyTails
{
    /// <summary>The error at each of <see cref="Quantiles.Probabilities"/>, in mean absolute errors.</summary>
    public static readonly double[] Scores =
    [
        .. Quantiles.Probabilities.Select(level => level == 0.5 ? 0 : StudentT.InvCDF(0, 1, 4, level)),
    ];
}

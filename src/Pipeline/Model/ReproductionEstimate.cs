using EpiNet.Pipeline.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Model;

/// <summary>A reproduction number with its log-normal posterior.</summary>
internal readonly record struct ReproductionEstimate(double Median, double LogDeviation)
{
    public Interval Interval => Interval.LogNormal(Median, LogDeviation);

    /// <summary>That it is above 1.</summary>
    public double ChanceGrowing =>
        LogDeviation > 0 && Median > 0 ? Normal.CDF(0, LogDeviation, Math.Log(Median))
        : Median > 1 ? 1
        : 0;
}

namespace EpiNet.Pipeline.Numerics;

/// <summary>For inner loops, where <see cref="Math.Pow"/> would cost fifty times as much.</summary>
internal static class Squares
{
    public static double Of(double value) => value * value;
}

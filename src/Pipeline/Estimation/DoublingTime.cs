using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Estimation;

/// <summary>
/// The days that infections take to double or to halve at today's growth. A time that never comes is null.
/// </summary>
/// <param name="Growth">The daily ratio; 1 is steady.</param>
/// <param name="GrowthInterval">Its 90% interval.</param>
internal readonly record struct DoublingTime(double Growth, Interval GrowthInterval)
{
    /// <summary>Null unless infections grow.</summary>
    public double? Days => Doubling(Growth);

    /// <summary>The shortest in the interval. Null when all of it is decline.</summary>
    public double? Low => Doubling(GrowthInterval.High);

    /// <summary>
    /// The longest in the interval. Null when it reaches no growth, so that infections may never double.
    /// </summary>
    public double? High => Doubling(GrowthInterval.Low);

    /// <summary>Null unless infections fall.</summary>
    public double? HalvingDays => Doubling(1 / Growth);

    /// <summary>The shortest in the interval. Null when all of it is growth.</summary>
    public double? HalvingLow => Doubling(1 / GrowthInterval.Low);

    /// <summary>The longest in the interval. Null when it reaches no decline.</summary>
    public double? HalvingHigh => Doubling(1 / GrowthInterval.High);

    private static double? Doubling(double ratio) => ratio > 1 ? 1 / Math.Log2(ratio) : null;
}

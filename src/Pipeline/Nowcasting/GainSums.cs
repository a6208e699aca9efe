using System.Numerics.Tensors;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Nowcasting;

/// <summary>Weighted sums by lag: the counts that were that old, and what the next seven days added to them.</summary>
internal sealed record GainSums(double[] Counts, double[] Gains)
{
    /// <summary>The lags that can still gain.</summary>
    public const int Lags = ReportVersions.Lags - Week.Days;

    public static GainSums Empty() => new(new double[Lags], new double[Lags]);

    /// <summary>Of two versions a week apart, each by lag. A count that either lacks is left out.</summary>
    public static GainSums Between(double[] before, double[] after)
    {
        var sums = Empty();
        for (var lag = 0; lag < Lags; lag++)
        {
            var gain = after[lag + Week.Days] - before[lag];
            if (double.IsFinite(gain))
            {
                sums.Counts[lag] = Math.Max(0, before[lag]);
                sums.Gains[lag] = gain;
            }
        }

        return sums;
    }

    public void Add(GainSums other, Range lags, double weight)
    {
        TensorPrimitives.MultiplyAdd(other.Counts.AsSpan(lags), weight, Counts.AsSpan(lags), Counts.AsSpan(lags));
        TensorPrimitives.MultiplyAdd(other.Gains.AsSpan(lags), weight, Gains.AsSpan(lags), Gains.AsSpan(lags));
    }
}

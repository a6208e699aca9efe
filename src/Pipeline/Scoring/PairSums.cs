namespace EpiNet.Pipeline.Scoring;

/// <summary>
/// All sums of one value from each of two sorted lists. They are searched, not listed: years of weeks make too many to
/// sort.
/// </summary>
internal sealed class PairSums(double[] first, double[] second)
{
    /// <summary>Interpolated linearly between order statistics.</summary>
    public double Quantile(double probability)
    {
        var position = probability * (((double)first.Length * second.Length) - 1);
        var rank = (long)position;
        var low = first[0] + second[0];
        var high = first[^1] + second[^1];
        while (low < high)
        {
            var (count, below, above) = Around(Math.Min((low + high) / 2, Math.BitDecrement(high)));
            if (count > rank)
            {
                high = below;
            }
            else
            {
                low = above;
            }
        }

        var (upTo, _, next) = Around(low);
        return upTo > rank + 1 || position == rank ? low : double.Lerp(low, next, position - rank);
    }

    /// <summary>How many sums are at most the value, the largest of those, and the smallest of the rest.</summary>
    private (long Count, double Below, double Above) Around(double value)
    {
        var count = 0L;
        var below = double.NegativeInfinity;
        var above = double.PositiveInfinity;
        var taken = second.Length;
        foreach (var one in first)
        {
            while (taken > 0 && one + second[taken - 1] > value)
            {
                taken--;
            }

            count += taken;
            below = taken > 0 && one + second[taken - 1] > below ? one + second[taken - 1] : below;
            above = taken < second.Length && one + second[taken] < above ? one + second[taken] : above;
        }

        return (count, below, above);
    }
}

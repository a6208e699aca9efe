namespace EpiNet.Pipeline.Numerics;

/// <summary>A 90% interval.</summary>
internal readonly record struct Interval(double Low, double High)
{
    /// <summary>The standard normal's 95th percentile.</summary>
    private const double Score = 1.6448536269514722;

    /// <summary>
    /// Of a Poisson count's mean under the Jeffreys prior, by the approximation of Wilson and Hilferty.
    /// </summary>
    public static Interval OfCount(double count)
    {
        var shape = count + 0.5;
        var spread = 1 / (9 * shape);
        double End(double score) => shape * Math.Pow(Math.Max(0, 1 - spread + (score * Math.Sqrt(spread))), 3);
        return new Interval(End(-Score), End(Score)).Holding(count);
    }

    public static Interval LogNormal(double median, double logDeviation)
    {
        var ratio = Math.Exp(Score * logDeviation);
        return new Interval(median / ratio, median * ratio);
    }

    public Interval AtMost(double bound) => new(Math.Min(Low, bound), Math.Min(High, bound));

    /// <summary>Widened, if need be, to hold a value.</summary>
    public Interval Holding(double value) => new(Math.Min(Low, value), Math.Max(High, value));

    public bool Holds(double value) => Low <= value && value <= High;

    public Interval Times(double scale) => new(Low * scale, High * scale);
}

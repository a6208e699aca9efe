using System.Collections;

namespace EpiNet.Pipeline.Model;

/// <summary>
/// A distribution of counts, as its values at the forecast hubs' 23 probabilities. NaN where a model gives none.
/// </summary>
internal sealed class Quantiles(double[] values) : IReadOnlyList<double>
{
    public static IReadOnlyList<double> Probabilities { get; } =
    [
        0.01,
        0.025,
        0.05,
        0.1,
        0.15,
        0.2,
        0.25,
        0.3,
        0.35,
        0.4,
        0.45,
        0.5,
        0.55,
        0.6,
        0.65,
        0.7,
        0.75,
        0.8,
        0.85,
        0.9,
        0.95,
        0.975,
        0.99,
    ];

    private static readonly Dictionary<double, int> Position = Probabilities
        .Index()
        .ToDictionary(probability => probability.Item, probability => probability.Index);

    public int Count => values.Length;

    public double Median => At(0.5);

    public double this[int index] => values[index];

    /// <summary>From the value at each probability.</summary>
    public static Quantiles Of(Func<double, double> valueAt) => new([.. Probabilities.Select(valueAt)]);

    /// <param name="probability">One of <see cref="Probabilities"/>.</param>
    public double At(double probability) => values[Position[probability]];

    public IEnumerator<double> GetEnumerator() => values.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

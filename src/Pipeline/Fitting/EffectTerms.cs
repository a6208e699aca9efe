using System.Numerics.Tensors;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// The effects of measures as terms of a regression on log R: compliance first, then each tier's excess.
/// </summary>
internal sealed class EffectTerms
{
    /// <summary>The prior standard deviations, around what was declared.</summary>
    private const double ComplianceDeviation = 0.2;
    private const double TierDeviation = 0.15;

    /// <summary>In the logarithm of its factor, a tier does at least this much more than the next milder one.</summary>
    private const double LeastTierStep = 0.01;

    /// <summary>
    /// Measures are taken to do at least and at most this share of what they declare, whatever the data say.
    /// </summary>
    private const double LeastCompliance = 0.25;
    private const double MostCompliance = 2;

    /// <summary>Below this, a factor's logarithm would outweigh every other day.</summary>
    private const double LeastFactor = 0.01;

    private readonly double[] tiers;

    /// <summary>By day, then region and effect. Days under the same measures share an array.</summary>
    private readonly float[][] regressors;

    public EffectTerms(FitInputs inputs, IEnumerable<Tier> ladder, MeasureTiming timing)
        : this(inputs, ladder, timing, restricts: inputs.Applied.Rows.Any(row => row.Factor != 1)) { }

    private EffectTerms(FitInputs inputs, IEnumerable<Tier> ladder, MeasureTiming timing, bool restricts)
    {
        Timing = timing;
        tiers = restricts ? [.. ladder.Select(tier => tier.Factor).Where(factor => factor < 1)] : [];
        Count = restricts ? 1 + tiers.Length : 0;
        regressors = restricts ? Blurred(inputs) : [.. Enumerable.Repeat(Array.Empty<float>(), inputs.Days)];
    }

    /// <summary>0 when no measure was ever applied.</summary>
    public int Count { get; }

    public MeasureTiming Timing { get; }

    public Vector<double> PriorMean => Vector<double>.Build.Dense(Count, effect => effect == 0 ? 1 : 0);

    public Matrix<double> PriorPrecision =>
        Matrix<double>.Build.DenseDiagonal(Count, Count, effect =>
            Math.Pow(effect == 0 ? ComplianceDeviation : TierDeviation, -2)
        );

    /// <summary>For a pass that takes the effects as known.</summary>
    public static EffectTerms None(FitInputs inputs) => new(inputs, ladder: [], timing: default, restricts: false);

    /// <summary>By effect: what a unit of it adds to the log R behind a day's reports.</summary>
    public ReadOnlySpan<float> For(int region, int day) => regressors[day].AsSpan(region * Count, Count);

    /// <summary>By effect: what a unit of it adds to the logarithm of a declared factor.</summary>
    public double[] For(double declared) =>
        Count == 0
            ? []
            : [Math.Log(Math.Max(LeastFactor, declared)), .. tiers.Select(tier => tier == declared ? 1.0 : 0)];

    /// <summary>The nearest plausible values: no tier raises contacts, or does less than a milder one.</summary>
    public Vector<double> Plausible(Vector<double> values)
    {
        var plausible = values.Clone();
        if (Count > 0)
        {
            plausible[0] = Math.Clamp(values[0], LeastCompliance, MostCompliance);
        }

        var milder = 0.0;
        foreach (var (k, tier) in tiers.Index())
        {
            var byCompliance = plausible[0] * Math.Log(tier);
            milder = Math.Min(byCompliance + values[k + 1], milder - LeastTierStep);
            plausible[k + 1] = milder - byCompliance;
        }

        return plausible;
    }

    public MeasureEffects EffectsAt(Vector<double> values) =>
        Count == 0
            ? MeasureEffects.AsDeclared
            : new(values[0], tiers.Zip(values.Skip(1)).ToDictionary()) { Timing = Timing };

    private float[][] Blurred(FitInputs inputs)
    {
        var links = inputs.Unit.Links;
        var blur = inputs.BlurOf(Timing);
        var factors = inputs.Applied.Factors(
            inputs.FirstDay.AddDays(blur.First - Timing.LagDays),
            inputs.Days + blur.Weights.Length - 1
        );
        var sharp = new float[factors.Length][];
        for (var day = 0; day < sharp.Length; day++)
        {
            var today = factors[day];
            sharp[day] =
                day > 0 && today == factors[day - 1]
                    ? sharp[day - 1]
                    :
                    [
                        .. Enumerable
                            .Range(0, links.RegionCount)
                            .SelectMany(i => For(today[links.Self(i)]))
                            .Select(value => (float)value),
                    ];
        }

        var blurred = new float[inputs.Days][];
        for (var day = 0; day < blurred.Length; day++)
        {
            var isSteady = sharp[day] == sharp[day + blur.Weights.Length - 1];
            blurred[day] = isSteady ? sharp[day] : new float[sharp[day].Length];
            for (var k = 0; k < blur.Weights.Length && !isSteady; k++)
            {
                TensorPrimitives.MultiplyAdd(sharp[day + k], (float)blur.Weights[k], blurred[day], blurred[day]);
            }
        }

        return blurred;
    }
}

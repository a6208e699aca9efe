using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Fitting;

/// <summary>What measures do, as far as a fit has come.</summary>
/// <param name="Terms">The regression, at one timing.</param>
/// <param name="Values">Of its terms.</param>
/// <param name="Support">The log posterior of that timing and those values, up to a constant.</param>
internal sealed record EffectFit(EffectTerms Terms, Vector<double> Values, double Support)
{
    /// <summary>
    /// People follow a measure over some days. A quicker filter would take most of that for drift, and miss the effect.
    /// </summary>
    public const double MostSpeed = 0.18;

    /// <summary>
    /// The prior standard deviation of a lag and of a spread, in days. Only clear evidence overrules the configured
    /// delay.
    /// </summary>
    private const double TimingDeviation = 1.7;

    private static readonly MeasureTiming[] Timings =
    [
        new(0, 0),
        new(-2, 0),
        new(3, 0),
        new(0, 3),
        new(3, 3),
        new(6, 3),
        new(9, 3),
    ];

    public MeasureEffects Effects => Terms.EffectsAt(Values);

    /// <summary>
    /// Least squares around what was declared, pooled over regions and days, at the timing that the reports favour. The
    /// delay is seldom known to the day, and a measure that is looked for too early seems to have done nothing.
    /// </summary>
    public static EffectFit Learn(FitInputs inputs, IReadOnlyList<Tier> ladder)
    {
        var declared = AsDeclared(new EffectTerms(inputs, ladder, timing: default));
        if (declared.Terms.Count == 0)
        {
            return declared;
        }

        var timings = Timings.Where(timing => timing.LagDays >= -inputs.Model.DelayDays).ToList();
        var fits = new EffectFit[timings.Count];
        Parallel.For(0, fits.Length, k =>
            fits[k] = AsDeclared(new EffectTerms(inputs, ladder, timings[k])).Improved(inputs, MostSpeed)
        );

        // A first step is a rough guide where a measure is far from what it declares, so the configured timing stays in
        // the running.
        var finalists = fits.OrderByDescending(fit => fit.Support).Take(1).Union([fits[0]]);
        return finalists.Select(fit => fit.Improved(inputs, MostSpeed)).ToList().MaxBy(fit => fit.Support)!;
    }

    /// <summary>One step of Gauss and Newton. The filter is nearly linear in the effects, so few are needed.</summary>
    public EffectFit Improved(FitInputs inputs, double speed)
    {
        var evidence = RenewalFilter.Pass(inputs, Terms, new Drift(speed) { RegionsBreak = false }, Effects);
        var fromPrior = Values - Terms.PriorMean;
        var slope = evidence.Score - (Terms.PriorPrecision * fromPrior);
        var step = Covariance(evidence) * slope;
        var late = double.Hypot(Terms.Timing.LagDays, Terms.Timing.SpreadDays) / TimingDeviation;
        var logPrior = -((fromPrior * Terms.PriorPrecision * fromPrior) + (late * late)) / 2;
        return new EffectFit(
            Terms,
            Terms.Plausible(Values + step),
            evidence.WholeLogLikelihood + logPrior + (slope * step / 2)
        );
    }

    /// <summary>Of the values, as one pass has it.</summary>
    public Matrix<double> Covariance(Evidence evidence) => (evidence.Information + Terms.PriorPrecision).Inverse();

    private static EffectFit AsDeclared(EffectTerms terms) => new(terms, terms.PriorMean, 0);
}

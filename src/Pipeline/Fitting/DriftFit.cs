using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>Learns the speed of drift from the likelihood of the reports.</summary>
internal static class DriftFit
{
    /// <summary>
    /// Reports are less independent than the model has them, so any more than this many count as this many.
    /// </summary>
    private const double MostReports = 600;

    /// <summary>The <see cref="ModelSettings.FitHalfLifeDays"/> that leaves the learnt speed as it is.</summary>
    private const double UsualHalfLifeDays = 7;

    private const double MostSpeed = 10;

    /// <summary>The speeds that are tried, all alike before any report.</summary>
    private static readonly double[] Speeds = [0.03, 0.2, 0.4, 1];

    /// <summary>The drift of the last weeks, and that of the whole feed.</summary>
    public static (Drift Recent, Drift LongRun) Learn(FitInputs inputs, MeasureEffects effects)
    {
        var trials = new Evidence[Speeds.Length];

        var terms = EffectTerms.None(inputs);
        Parallel.For(0, trials.Length, k =>
            trials[k] = RenewalFilter.Pass(inputs, terms, new Drift(Speeds[k]), effects)
        );

        var temperature = Math.Max(1, trials[0].Reports / MostReports);
        var recent =
            Speed([.. trials.Select(trial => trial.LogLikelihood / temperature)])
            * UsualHalfLifeDays
            / inputs.Model.FitHalfLifeDays;
        var longRun = Speed([.. trials.Select(trial => trial.WholeLogLikelihood / temperature)]);
        return (new Drift(Math.Min(MostSpeed, recent)), new Drift(longRun));
    }

    /// <summary>The speed whose logarithm is the posterior mean.</summary>
    private static double Speed(double[] logLikelihoods)
    {
        var best = logLikelihoods.Max();
        double[] weights = [.. logLikelihoods.Select(one => Math.Exp(one - best))];
        return Math.Exp(Speeds.Zip(weights, (speed, weight) => weight * Math.Log(speed)).Sum() / weights.Sum());
    }
}

using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// The cases that a region had in recent days, and those that a set of rates expects, in units of independent Poisson
/// counts.
/// </summary>
internal readonly record struct Evidence(double Observed, double Expected)
{
    /// <summary>
    /// Between the errors of their ratio and of the last day's infected share, which come from the same counts.
    /// </summary>
    public double StateCorrelation { get; init; }
}

/// <summary>
/// The new infections that a set of rates expects in one region on each of a run of days, beside those inferred.
/// </summary>
internal sealed class Exposure
{
    /// <summary>
    /// Counts from this many days before a window still matter, through the infected share that they left.
    /// </summary>
    private const int LeadDays = 14;

    /// <summary>
    /// A feed's first days carry the guess at its starting state. They are left out as far as a week remains.
    /// </summary>
    private const int SettlingDays = 14;

    private readonly Incidence incidence;
    private readonly ModelSettings model;
    private readonly int firstDay;
    private readonly bool steady;
    private readonly double[] expected;
    private readonly double[] ownRate;

    /// <summary>The share of the day before's infected who still are.</summary>
    private readonly double[] retained;

    private Exposure(
        double[] contact,
        InferredHistory history,
        Regressors regressors,
        int region,
        (int First, int Count) window,
        ModelSettings model
    )
    {
        incidence = history.Incidence[region];
        this.model = model;
        firstDay = window.First;
        steady = regressors.IsSteady(region, window.First, window.Count);
        expected = new double[window.Count];
        ownRate = new double[window.Count];
        retained = new double[window.Count];
        for (var k = 0; k < window.Count; k++)
        {
            var before = history.Trajectory.States[firstDay + k - 1].Infected[region];
            var state = history.Trajectory.States[firstDay + k];
            expected[k] = regressors.Expected(contact, region, firstDay + k);
            ownRate[k] = regressors.OwnRate(contact, region, firstDay + k);
            retained[k] =
                before > 0 ? Math.Clamp((state.Infected[region] - state.NewInfections[region]) / before, 0, 1) : 0;
        }
    }

    public int LastDay => firstDay + expected.Length - 1;

    public static Exposure[] ByRegion(
        double[] contact,
        InferredHistory history,
        Regressors regressors,
        int lastDay,
        int days,
        ModelSettings model
    )
    {
        var exposures = new Exposure[history.Incidence.Count];
        Parallel.For(0, exposures.Length, i =>
        {
            var (first, count) = Transmission.Window(history.Incidence[i], lastDay, days, model);
            var skipped = Math.Max(0, Math.Min(SettlingDays - first, count - 7));
            exposures[i] = new Exposure(contact, history, regressors, i, (first + skipped, count - skipped), model);
        });
        return exposures;
    }

    /// <summary>The last days at hand up to one. First is after Last if there are none.</summary>
    private (int First, int Last) Window(int lastDay, int days) =>
        (Math.Max(firstDay, Math.Min(lastDay, LastDay) - days + 1), Math.Min(lastDay, LastDay));

    /// <summary>The week of reports around a day: one smoothed day, or as many as make up a week.</summary>
    public Evidence Week(int day)
    {
        var days = Math.Max(1, 8 - model.SmoothingDays);
        return Weigh(day + (days / 2), days, double.PositiveInfinity);
    }

    /// <summary>
    /// Least squares weighted as for counts, over the days up to <paramref name="lastDay"/>, with recent ones weighing
    /// more.
    /// </summary>
    public Evidence Weigh(int lastDay, int days, double halfLife)
    {
        var (first, last) = Window(lastDay, days);
        var weights = Transmission.Recency(Math.Max(0, last - first + 1), halfLife);
        double observed = 0;
        double foreseen = 0;
        for (var k = 0; k < weights.Length; k++)
        {
            weights[k] = expected[first + k - firstDay] > 0 ? weights[k] : 0;
            observed += weights[k] * incidence.NewInfections(first + k);
            foreseen += weights[k] * expected[first + k - firstDay];
        }

        if (!(foreseen > 0))
        {
            return default;
        }

        var (variance, correlation) = Error(weights, first, observed / foreseen);
        var toCounts = variance > 0 ? foreseen / variance : 0;
        return new Evidence(observed * toCounts, foreseen * toCounts) { StateCorrelation = correlation };
    }

    /// <summary>
    /// The variance of observed less level times expected, for each unit of level. A miscount enters both: as that
    /// day's infections, and as infected people who are expected to cause more. The two mostly cancel, which makes the
    /// level far better known than the counts alone suggest. Scatter beyond that of counting is partly real clusters,
    /// which do not cancel.
    /// </summary>
    private (double Variance, double Correlation) Error(double[] weights, int first, double level)
    {
        var start = Math.Max(0, first - LeadDays);
        var last = first + weights.Length - 1;
        var onLevel = new double[last - start + 1];
        var onState = new double[last - start + 1];
        double[] direct = [.. new double[first - start], .. weights];
        double caused = 0;
        double remaining = 1;
        for (var day = last; day >= start; day--)
        {
            var k = Math.Max(0, day - firstDay);
            var weight = day >= first ? weights[day - first] : 0;
            onLevel[day - start] = weight - (level * caused);
            onState[day - start] = remaining;
            caused = (weight * ownRate[k]) + (retained[k] * caused);
            remaining = retained[k] * remaining;
        }

        // Changes of measures also scatter the days, and must not pull the worst region toward the others.
        var clustered = steady ? incidence.Noise.ExcessShare(last) : 0;

        // Smoothed days overlap, so the variance follows the weight that each raw day ends up with.
        double rawDirect = 0;
        double rawLevel = 0;
        double rawState = 0;
        double levelSquares = 0;
        double stateSquares = 0;
        double products = 0;
        for (var k = 0; k < onLevel.Length + model.SmoothingDays - 1; k++)
        {
            rawDirect = rawDirect + Entering(direct, k);
            rawLevel = rawLevel + Entering(onLevel, k);
            rawState = rawState + Entering(onState, k);
            var day = start + Math.Clamp(k - (model.SmoothingDays / 2), 0, onLevel.Length - 1);
            var size =
                level > 0 ? incidence.NewInfections(day) / level
                : day >= first ? expected[day - firstDay]
                : 0;
            var variance =
                size
                * incidence.VariancePerInfection(last)
                * incidence.SharePerCase[day]
                / incidence.SharePerCase[last];
            levelSquares += double.Lerp(rawLevel * rawLevel, rawDirect * rawDirect, clustered) * variance;
            stateSquares += rawState * rawState * variance;
            products += rawLevel * rawState * variance;
        }

        return (levelSquares, levelSquares * stateSquares > 0 ? products / Math.Sqrt(levelSquares * stateSquares) : 0);

        double Entering(double[] smoothed, int k) =>
            (
                (k < smoothed.Length ? smoothed[k] : 0)
                - (k >= model.SmoothingDays ? smoothed[k - model.SmoothingDays] : 0)
            ) / model.SmoothingDays;
    }
}

using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// Each region's level of transmission today. The reports are a week old and the fit's memory is longer still, so the
/// same fit is repeated on earlier days to see how far the level had moved by the time those days' advice was due.
/// </summary>
internal static class LevelFit
{
    private const int PastWeeks = 6;

    /// <summary>The half-life of the short memory, as a share of the configured one.</summary>
    private const double ShortMemory = 0.3;

    /// <summary>The drift assumed until the data are long enough to measure it.</summary>
    private const double AssumedDrift = 0.1;

    /// <summary>
    /// A region's latest days add no more than this to its drift. A larger gap is a backlog or a pause in reporting.
    /// </summary>
    private const double MostUnfollowed = 0.3;

    /// <summary>A past week with fewer expected cases says nothing about drift.</summary>
    private const double LeastCases = 5;

    /// <summary>
    /// A fit and the week that checks it share counts, which makes their difference this much noisier than the two
    /// apart.
    /// </summary>
    private const double SharedNoise = 1.5;

    public static int DaysUsed(ModelSettings model) => model.FitDays + (7 * PastWeeks) + Gap(model);

    /// <param name="mixing">The rates that the levels multiply.</param>
    /// <param name="history">What the reports show.</param>
    /// <param name="regressors">Reaching back <see cref="DaysUsed"/> days.</param>
    /// <param name="fallback">The level when no region has any evidence.</param>
    /// <param name="model">For the days fitted and their weights.</param>
    public static TransmissionLevel[] Fit(
        double[] mixing,
        InferredHistory history,
        Regressors regressors,
        double fallback,
        ModelSettings model
    )
    {
        var exposures = Exposure.ByRegion(mixing, history, regressors, int.MaxValue, DaysUsed(model), model);
        var lastDay = history.Trajectory.Days - 1;
        var fits = new TransmissionLevel[PastWeeks + 1][];
        Parallel.For(0, fits.Length, k =>
            fits[k] = Pooled(k == 0 ? lastDay : lastDay - (7 * (k - 1)) - Gap(model), model.FitHalfLifeDays)
        );
        Evidence[][] outcomes =
        [
            .. Enumerable
                .Range(0, PastWeeks)
                .Select(k => lastDay - (7 * k))
                .Select(day =>
                    Array.ConvertAll(exposures, exposure => exposure.LastDay >= day ? exposure.Week(day) : default)
                ),
        ];

        // The level itself keeps the long memory: advice that followed the short one would swing from day to day.
        var drift = Drift(fits.Skip(1), outcomes) ?? AssumedDrift;
        var latest = Pooled(lastDay, ShortMemory * model.FitHalfLifeDays);
        return
        [
            .. fits[0]
                .Select(
                    (level, i) =>
                        level with
                        {
                            Drift = double.Hypot(drift, Math.Min(MostUnfollowed, Unfollowed(level, latest[i]))),
                        }
                ),
        ];

        TransmissionLevel[] Pooled(int day, double halfLife) =>
            Pooling.Pool(
                Array.ConvertAll(exposures, exposure => exposure.Weigh(day, model.FitDays, halfLife)),
                fallback
            );
    }

    /// <summary>How far a region's latest days are from its level, beyond two deviations of their noise.</summary>
    private static double Unfollowed(TransmissionLevel level, TransmissionLevel latest) =>
        Math.Sqrt(
            Math.Max(
                0,
                Math.Pow(Math.Log(latest.Multiplier / level.Multiplier), 2) - (4 * Math.Pow(latest.CountDeviation, 2))
            )
        );

    /// <summary>From the last inferred day to today.</summary>
    private static int Gap(ModelSettings model) => Math.Max(1, model.DelayDays + model.SmoothingLag);

    /// <summary>
    /// The part of the past fits' errors that counting does not explain. Null without a past fit.
    /// Within its standard error it counts for little; well beyond, that error is added.
    /// </summary>
    private static double? Drift(IEnumerable<TransmissionLevel[]> fits, Evidence[][] outcomes)
    {
        var errors = fits.Zip(outcomes)
            .SelectMany(week => week.First.Zip(week.Second))
            .Where(pair => pair.First.OwnWeight > 0 && pair.First.Multiplier * pair.Second.Expected >= LeastCases)
            .Select(pair =>
                (
                    Square: Math.Pow(
                        Math.Log((pair.Second.Observed + 0.5) / ((pair.First.Multiplier * pair.Second.Expected) + 0.5)),
                        2
                    ),
                    Noise: SharedNoise
                        * (
                            Math.Pow(pair.First.CountDeviation, 2)
                            + (1 / (pair.First.Multiplier * pair.Second.Expected))
                        )
                )
            )
            .ToList();
        if (errors.Count == 0)
        {
            return null;
        }

        double variance = AssumedDrift * AssumedDrift;
        double precision = 0;
        for (var round = 0; round < 8; round++)
        {
            var excess = precision = 0;
            foreach (var (square, noise) in errors)
            {
                // Beyond three deviations an error is a reporting fault more often than a change in transmission.
                var weight = 1 / ((noise + variance) * (noise + variance));
                excess = excess + (weight * (Math.Min(square, 9 * (noise + variance)) - noise));
                precision = precision + weight;
            }

            variance = Math.Max(0, excess / precision);
        }

        var share = variance * variance / ((variance * variance) + (2 / precision));
        return Math.Sqrt(share * (variance + (share * Math.Sqrt(2 / precision))));
    }
}

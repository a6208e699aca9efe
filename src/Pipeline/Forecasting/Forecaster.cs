using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Scoring;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// Forecasts from today and from the last weekly origins. The errors of those weigh the ensemble and set the widths.
/// Constructing one does the expensive work, which every forecast from it shares.
/// </summary>
internal sealed class Forecaster
{
    private const int PastOrigins = 12;

    /// <summary>
    /// A network of more regions than this has errors enough from half as many origins, each of which costs more.
    /// </summary>
    private const int LargeNetwork = 500;

    /// <summary>
    /// Recent skill is over this many origins, weeks and, in a large network, of its most populous regions.
    /// </summary>
    private const int SkillOrigins = 8;
    private const int SkillWeeks = 2;
    private const int SkillRegions = 200;

    private readonly Observations observations;
    private readonly Estimate estimate;

    /// <summary>
    /// By weeks back from today: the origins, their cases by outlook, week and place, and the ensemble's by week and
    /// place.
    /// </summary>
    private readonly PointForecast[] origins;
    private readonly double[][][][] expected;
    private readonly double[][][] medians;

    /// <summary>By weeks back from today, then place: the week that ended then.</summary>
    private readonly double[][] seen;

    private readonly double[] weights = [];
    private readonly ForecastErrors[] errors;

    public Forecaster(Observations observations, Estimate estimate, ModelSettings model)
    {
        this.observations = observations;
        this.estimate = estimate;
        var count =
            1
            + Math.Min(
                PastOrigins / (observations.Regions.Count > LargeNetwork ? 2 : 1),
                (observations.Days - model.DaysNeeded) / 7
            );
        origins = new PointForecast[count];
        expected = new double[count][][][];
        medians = new double[count][][];
        Parallel.For(0, count, back =>
        {
            var reports = new LatestReports(observations, estimate, model, observations.Days - 1 - (7 * back));
            origins[back] = new PointForecast(reports, estimate.Fitted.Rates, model);
            expected[back] = origins[back]
                .Under(reports.Applied, back == 0 ? CaseForecast.Weeks : Math.Min(back, CaseForecast.Weeks));
        });

        seen = [.. Enumerable.Range(0, count).Select(Week)];
        for (var back = count - 1; back >= 0; back--)
        {
            weights = Ensemble.Weights(KnownAt(back));
            medians[back] = Medians(expected[back]);
        }

        errors = new ForecastErrors[CaseForecast.Weeks];
        Parallel.For(0, errors.Length, week => errors[week] = ErrorsAt(0, week));
    }

    /// <summary>If the measures in force stay as they are.</summary>
    public CaseForecast Forecast() => Around(medians[0]);

    /// <summary>
    /// If a plan is followed in full. The widths are the ordinary forecast's, so they leave out any doubt that it will
    /// be.
    /// </summary>
    /// <param name="plan">
    /// Measures from the day after the as-of date. Links that it does not mention stay as they are.
    /// </param>
    public CaseForecast Under(AppliedMeasures plan) =>
        Around(
            Medians(
                origins[0]
                    .Under(
                        new AppliedMeasures(
                            estimate.InForce.Links,
                            estimate.Applied.Rows.Concat(plan.Rows.Where(row => row.Date > observations.LastDay))
                        ),
                        CaseForecast.Weeks
                    )
            )
        );

    private CaseForecast Around(double[][] median)
    {
        Quantiles[][] places =
        [
            .. Enumerable
                .Range(0, median[0].Length)
                .Select(i => errors.Select((week, k) => week.Around(i, median[k][i], People(i))).ToArray()),
        ];
        return new CaseForecast(observations.LastDay, places[..^1], places[^1]);
    }

    public IReadOnlyDictionary<int, Skill> RecentSkill()
    {
        int[] regions =
        [
            .. Enumerable.Range(0, observations.Regions.Count).OrderByDescending(People).Take(SkillRegions),
        ];
        var forecasts =
            from back in Enumerable.Range(1, Math.Min(SkillOrigins, origins.Length - 1))
            from week in Enumerable.Range(0, Math.Min(SkillWeeks, back))
            let then = ErrorsAt(back, week)
            from rank in Enumerable.Range(0, regions.Length)
            let i = regions[rank]
            where double.IsFinite(seen[back - week - 1][i])
            select new QuantileForecast(
                new Target(observations.LastDay.AddDays(-7 * back), week + 1, rank),
                then.Around(i, medians[back][week][i], People(i))
            );
        return Skill.ByHorizon(
            Scorer.Score(
                forecasts,
                CaseTruth.Of(observations with { Regions = [.. regions.Select(i => observations.Regions[i])] })
            )
        );
    }

    private double People(int place) =>
        place < observations.Regions.Count
            ? origins[0].Reports.Populations[place]
            : origins[0].Reports.Populations.Sum();

    private double[][] Medians(double[][][] byOutlook) =>
        [
            .. Enumerable
                .Range(0, byOutlook[0].Length)
                .Select(week => Ensemble.Median([.. byOutlook.Select(member => member[week])], weights)),
        ];

    private ForecastErrors ErrorsAt(int back, int week) =>
        new(KnownAt(back), week, origins[back].Reports.Dispersion, medians[back][week]);

    /// <summary>The forecasts whose weeks were over at an origin.</summary>
    private List<PastForecast> KnownAt(int back) =>
        [
            .. from earlier in Enumerable.Range(back + 1, origins.Length - back - 1)
            from week in Enumerable.Range(0, Math.Min(earlier - back, CaseForecast.Weeks))
            let ended = earlier - week - 1
            select new PastForecast(
                week,
                ended - back,
                [.. expected[earlier].Select(member => member[week])],
                medians[earlier][week],
                seen[ended]
            ),
        ];

    /// <summary>Unknown days are taken to be like the week's others, if those are most of it.</summary>
    private double[] Week(int back)
    {
        var last = observations.Days - 1 - (7 * back);
        double[] regions =
        [
            .. observations.Regions.Select(counts =>
                Series.Window(counts.Confirmed, last - 6, last) is (var mean, > 3) ? 7 * mean : double.NaN
            ),
        ];
        return [.. regions, regions.Sum()];
    }
}

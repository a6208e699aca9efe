using System.Numerics.Tensors;
using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// Forecasts from today and from the last weekly origins. The errors of those weigh the ensemble and set the widths.
/// Constructing one does the expensive work, which every forecast from it shares.
/// </summary>
internal sealed class Forecaster
{
    /// <summary>
    /// Recent skill is over this many origins, weeks and, in a large network, of its most populous regions.
    /// </summary>
    private const int SkillOrigins = 8;
    private const int SkillWeeks = 2;
    private const int SkillRegions = 200;

    /// <summary>A larger error than this is the counting noise of a few cases, which the widths have already.</summary>
    private const double MostStartError = 0.2;

    private readonly Observations observations;
    private readonly Posterior posterior;
    private readonly IReadOnlyList<Origin> origins;

    /// <summary>By weeks back from today: what was expected then.</summary>
    private readonly PointForecast[] expected;

    /// <summary>The same, as the ensemble's cases by week and place.</summary>
    private readonly double[][][] medians;

    /// <summary>By weeks back from today, then place: the week that ended then.</summary>
    private readonly double[][] seen;

    private readonly bool isSeasonal;
    private readonly double[] weights = [];
    private readonly Lazy<ForecastErrors[]> errors;

    public Forecaster(Posterior posterior)
    {
        this.posterior = posterior;
        observations = posterior.Inputs.Observations;
        origins = posterior.Origins;
        isSeasonal = SeasonalForecast.Suits(observations, posterior.Inputs.Model);
        var count = origins.Count;
        expected = new PointForecast[count];
        medians = new double[count][][];

        // Past forecasts are given the measures that followed them, so their errors are the model's and not a change of
        // policy.
        Parallel.For(0, count, back =>
            expected[back] = PointForecast.From(
                posterior,
                origins[back],
                posterior.Inputs.Applied,
                back == 0 ? CaseForecast.Weeks : Math.Min(back, CaseForecast.Weeks),
                isSeasonal
            )
        );
        seen = [.. Enumerable.Range(0, count).Select(SeenIn)];
        var ofTrends = TrendAssumption.All.Select(trend => trend.Prior);
        double[] priors = isSeasonal ? [.. ofTrends, SeasonalForecast.Prior] : [.. ofTrends];
        for (var back = count - 1; back >= 0; back--)
        {
            weights = Ensemble.Weights(KnownAt(back), priors);
            medians[back] = Medians(expected[back]);
        }

        errors = new(() => [.. Enumerable.Range(0, CaseForecast.Weeks).Select(week => ErrorsAt(0, week))]);
    }

    /// <summary>
    /// The days after the last reports, as the ensemble expects them under the measures in force and any plan after
    /// them: by region, the share newly infected and the logarithm of what the unit rates are multiplied by.
    /// </summary>
    public IEnumerable<(double[] NewInfections, double[] LogTransmission)> DaysAhead(
        int days,
        IEnumerable<AppliedMeasure>? plan = null
    )
    {
        var measures = plan is null ? posterior.Inputs.Applied : posterior.Inputs.Applied.Then(plan);
        Extrapolation[] members =
        [
            .. TrendAssumption.All.Select(trend => new Extrapolation(posterior, origins[0], trend)),
        ];
        var ofTrends = weights[..members.Length];
        if (isSeasonal)
        {
            TensorPrimitives.Divide(ofTrends, ofTrends.Sum(), ofTrends);
        }

        var shift = new SeasonalShift(
            medians[0],
            [.. expected[0].ByWeek.Select(byMember => Ensemble.Median(byMember, ofTrends))]
        );
        foreach (
            var (day, rates) in posterior
                .Inputs.RatesBehindReports(measures, posterior.Effects, observations.Days, days)
                .Index()
        )
        {
            var newInfections = new double[observations.Regions.Count];
            var logTransmission = new double[observations.Regions.Count];
            foreach (var (member, weight) in members.Zip(ofTrends))
            {
                member.Step(rates);
                TensorPrimitives.MultiplyAdd<double>(member.State.NewInfections, weight, newInfections, newInfections);
                TensorPrimitives.MultiplyAdd<double>(member.LogTransmission, weight, logTransmission, logTransmission);
            }

            for (var i = 0; isSeasonal && i < newInfections.Length; i++)
            {
                var (level, growth) = shift.On(i, day);
                newInfections[i] *= Math.Exp(level);
                logTransmission[i] += growth * posterior.Inputs.GenerationDays(i);
            }

            yield return (newInfections, logTransmission);
        }
    }

    /// <summary>If the measures in force stay as they are.</summary>
    public CaseForecast Forecast() => Around(medians[0]);

    /// <summary>
    /// If a plan is followed. The widths are the ordinary forecast's, so they leave out any doubt that it will
    /// be.
    /// </summary>
    /// <param name="plan">
    /// Declared measures from the day after the as-of date. Links that it does not mention stay as they are.
    /// </param>
    public CaseForecast Under(IEnumerable<AppliedMeasure> plan)
    {
        var measures = posterior.Inputs.Applied.Then(plan.Where(row => row.Date > observations.LastDay));
        return Around(Medians(PointForecast.From(posterior, origins[0], measures, CaseForecast.Weeks, isSeasonal)));
    }

    private CaseForecast Around(double[][] median)
    {
        Quantiles[][] places =
        [
            .. Enumerable
                .Range(0, median[0].Length)
                .Select(i =>
                    errors.Value.Select((week, k) => week.Around(i, median[k][i], People(i), StartError(i))).ToArray()
                ),
        ];
        return new CaseForecast(observations.LastDay, places[..^1], places[^1]);
    }

    /// <summary>From a week ago, then from two, and so on: the medians for the weeks that have passed since.</summary>
    /// <param name="region">Null for all regions together.</param>
    public IEnumerable<double[]> Earlier(int? region) =>
        medians.Skip(1).Select(weeks => Array.ConvertAll(weeks, places => places[region ?? (places.Length - 1)]));

    public IReadOnlyDictionary<int, Skill> RecentSkill()
    {
        int[] regions =
        [
            .. Enumerable.Range(0, observations.Regions.Count).OrderByDescending(People).Take(SkillRegions),
        ];
        var forecasts =
            from back in Enumerable.Range(1, Math.Min(SkillOrigins, origins.Count - 1))
            from week in Enumerable.Range(0, Math.Min(SkillWeeks, back))
            let then = ErrorsAt(back, week)
            from rank in Enumerable.Range(0, regions.Length)
            let i = regions[rank]
            where double.IsFinite(seen[back - week - 1][i])
            select new QuantileForecast(
                new Target(observations.LastDay.AddDays(-Week.Days * back), week + 1, rank),
                then.Around(i, medians[back][week][i], People(i))
            );
        return Skill.ByHorizon(
            Scorer.Score(
                forecasts,
                CaseTruth.Of(observations with { Regions = [.. regions.Select(i => observations.Regions[i])] })
            )
        );
    }

    /// <summary>The mean relative error of the newest week's count, where reports are still to come.</summary>
    private double StartError(int place)
    {
        var regions = place < observations.Regions.Count ? [observations.Regions[place]] : observations.Regions;

        // The regions' lateness drifts together, so their errors add up. The mean error is the deviation over root 2.
        var error = regions
            .Where(counts => counts is { ReportedShare: not null, ReportVariance: not null })
            .Sum(counts => Math.Sqrt(counts.ReportVariance!.TakeLast(Week.Days).Sum() / 2));
        return error > 0 && seen[0][place] >= 0 ? Math.Min(MostStartError, error / (1 + seen[0][place])) : 0;
    }

    private double People(int place)
    {
        var regions = posterior.Inputs.History.Incidence;
        return place < regions.Count ? regions[place].Population : regions.Sum(region => region.Population);
    }

    private double[][] Medians(PointForecast forecast) =>
        [.. forecast.ByWeek.Select(byMember => Ensemble.Median(byMember, weights))];

    private ForecastErrors ErrorsAt(int back, int week)
    {
        var inputs = posterior.Inputs;
        double[] dispersion = [.. inputs.Regions.Select(i => inputs.Reports.Dispersion(i, origins[back].Day))];
        return new ForecastErrors(KnownAt(back), week, dispersion, medians[back][week], isSeasonal);
    }

    /// <summary>The forecasts whose weeks were over at an origin.</summary>
    private List<PastForecast> KnownAt(int back) =>
        [
            .. from earlier in Enumerable.Range(back + 1, origins.Count - back - 1)
            from week in Enumerable.Range(0, Math.Min(earlier - back, CaseForecast.Weeks))
            let ended = earlier - week - 1
            select new PastForecast(
                week,
                ended - back,
                expected[earlier].ByWeek[week],
                medians[earlier][week],
                seen[ended]
            ),
        ];

    private double[] SeenIn(int back)
    {
        double[] regions =
        [
            .. observations.Regions.Select(counts => counts.WeekTo(observations.Days - 1 - (Week.Days * back))),
        ];
        return [.. regions, regions.Sum()];
    }
}

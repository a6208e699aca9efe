using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Model;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Hospitals;

/// <summary>
/// One hospital measure at the end of each of the next weeks. A region without recent reports has NaN, and so then
/// has the total.
/// </summary>
/// <param name="Forecast">If the measures in force stay as they are.</param>
/// <param name="UnderPlan">If the plan is followed.</param>
/// <param name="Today">By region: the value that they start from, or null.</param>
/// <param name="Response">The fitted delay and stay.</param>
internal sealed record HospitalForecast(
    CaseForecast Forecast,
    CaseForecast UnderPlan,
    IReadOnlyList<double?> Today,
    Response Response
);

/// <summary>The forecasts of what the feed gives of hospitals. At least one is not null.</summary>
/// <param name="Occupancy">Beds in use on the last day of each week.</param>
/// <param name="Admissions">In each week.</param>
internal sealed record HospitalOutlook(HospitalForecast? Occupancy, HospitalForecast? Admissions)
{
    public const string OccupancyTarget = "occupancy";
    public const string AdmissionsTarget = "wk inc hosp";

    private const int Days = CaseForecast.Weeks * Week.Days;

    /// <summary>
    /// Errors have heavy tails. These are Student's t, with the mean absolute value of a standard normal.
    /// </summary>
    private static readonly double[] Scores =
    [
        .. Quantiles.Probabilities.Select(level =>
            level == 0.5 ? 0 : StudentT.InvCDF(0, Math.Sqrt(2 / Math.PI), 4, level)
        ),
    ];

    /// <summary>Null without any recent report from hospitals.</summary>
    /// <param name="estimate">Its forecast of infections is the one behind the forecast of cases.</param>
    /// <param name="loads">The links.</param>
    /// <param name="plan">Measures as declared, from tomorrow.</param>
    public static HospitalOutlook? Of(Estimate estimate, Loads loads, IEnumerable<AppliedMeasure> plan)
    {
        if (!loads.Links.Any())
        {
            return null;
        }

        var rows = plan.ToList();
        var unchanged = Infections(estimate, []);
        var planned = rows.Count == 0 ? unchanged : Infections(estimate, rows);
        return new HospitalOutlook(From(loads.Occupancy), From(loads.Admissions));

        HospitalForecast? From(HospitalLink? link) =>
            link is null
                ? null
                : new HospitalForecast(
                    Forecast(estimate, link, unchanged),
                    Forecast(estimate, link, planned),
                    [.. link.Regions.Select(load => load?.Today)],
                    link.Response
                );
    }

    /// <summary>Those that there are, under the hubs' names.</summary>
    public IEnumerable<(string Name, HospitalForecast Forecast)> Targets()
    {
        if (Occupancy is not null)
        {
            yield return (OccupancyTarget, Occupancy);
        }

        if (Admissions is not null)
        {
            yield return (AdmissionsTarget, Admissions);
        }
    }

    /// <summary>By region, then day from tomorrow.</summary>
    private static double[][] Infections(Estimate estimate, IEnumerable<AppliedMeasure> plan)
    {
        var unseen = estimate.Model.DelayDays;
        var days = estimate.Forecaster.DaysAhead(unseen + Days, plan).Skip(unseen).ToList();
        return [.. estimate.Today.Infected.Select((_, i) => days.Select(day => day.NewInfections[i]).ToArray())];
    }

    private static CaseForecast Forecast(Estimate estimate, HospitalLink link, double[][] infections)
    {
        var weeks = CaseForecast.Horizons.Select(week => (Week.Days * week) - 1).ToList();
        var regions = link
            .Regions.Select(
                (load, i) =>
                    load is null
                        ? weeks.ConvertAll(_ => Parts.Unknown)
                        : PartsOf(estimate, i, load, infections[i], weeks)
            )
            .ToList();
        var people = estimate.History.Incidence.Select(region => region.Population).ToList();
        return new CaseForecast(
            estimate.States.LastDay,
            [
                .. regions.Select(
                    (own, i) =>
                        own.Select(
                                (parts, k) => Around(parts, link.Regions[i]?.LinkDeviation![weeks[k]] ?? 0, people[i])
                            )
                            .ToArray()
                ),
            ],
            [
                .. weeks.Select(
                    (day, k) =>
                        Around(Parts.Sum([.. regions.Select(own => own[k])]), link.TotalDeviation[day], people.Sum())
                ),
            ]
        );
    }

    private static List<Parts> PartsOf(Estimate estimate, int region, Load load, double[] infections, List<int> days)
    {
        var own = InfectionDoubt.Of(estimate, region, load, Days, (apart, _) => apart.Infections);
        var shared = InfectionDoubt.Of(estimate, region, load, Days, (_, common) => common.Infections);
        return days.ConvertAll(day =>
        {
            var median = load.At(day, infections);
            return new Parts(
                median,
                Math.Pow(median * own[day], 2),
                median * shared[day],
                load.CountingVariance(day, Math.Max(median, 0.5))
            );
        });
    }

    /// <summary>On the scale that makes the variance constant: roots for small counts, logarithms for large.</summary>
    private static Quantiles Around(Parts parts, double linkDeviation, double most)
    {
        var median = parts.Median;
        var ofInfections = median > 0 ? Math.Sqrt(parts.OwnVariance + Math.Pow(parts.SharedDeviation, 2)) / median : 0;
        var relative = Math.Max(1e-3, double.Hypot(ofInfections, linkDeviation));
        var noise = parts.CountingVariance / Math.Max(median, 0.5);
        var centre = 2 * Math.Asinh(relative * Math.Sqrt(median / noise));
        return new Quantiles(Array.ConvertAll(Scores, score =>
            {
                // Upward errors are taken on the scale of roots. On that of logarithms a heavy tail would reach any
                // number.
                var step = score > 0 ? 2 * Math.Log(1 + (score * relative / 2)) : score * relative;
                var root = Math.Sinh(Math.Max(0, centre + step) / 2) / relative;
                return Math.Round(Math.Min(most, noise * root * root));
            }));
    }

    /// <summary>A median, and the parts of its doubt in beds or admissions.</summary>
    private readonly record struct Parts(
        double Median,
        double OwnVariance,
        double SharedDeviation,
        double CountingVariance
    )
    {
        public static Parts Unknown => new(double.NaN, double.NaN, double.NaN, double.NaN);

        public static Parts Sum(List<Parts> all) =>
            new(
                all.Sum(one => one.Median),
                all.Sum(one => one.OwnVariance),
                all.Sum(one => one.SharedDeviation),
                all.Sum(one => one.CountingVariance)
            );
    }
}

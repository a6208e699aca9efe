using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// The network's state at the last report up to an origin. Smoothing would cost the three newest days, which a forecast
/// needs most, so the daily counts are corrected by the reporting calendar instead, and the model fills in what a day
/// did not report.
/// </summary>
internal sealed class LatestReports
{
    private const int MemoryDays = 28;

    private readonly CaseFilter[] filters;

    /// <param name="observations">No day after the origin is used.</param>
    /// <param name="estimate">For the network's rates, the susceptible and the starting state.</param>
    /// <param name="model">For the delay and the smoothing.</param>
    /// <param name="origin">Counted from the first day of data.</param>
    public LatestReports(Observations observations, Estimate estimate, ModelSettings model, int origin)
    {
        var states = estimate.States;
        var incidence = estimate.History.Incidence;
        var inferred = origin - model.SmoothingLag;
        var start = Math.Max(0, origin - MemoryDays);
        var regions = incidence.Count;
        Day = states.FirstDay.AddDays(origin);
        Applied = estimate.Applied.Through(Day.AddDays(model.DelayDays));
        SharePerCase = [.. incidence.Select(own => own.SharePerCase[inferred])];
        Populations = [.. incidence.Select(own => own.Population)];
        FalsePositives = [.. incidence.Select(own => own.FalsePositives[inferred])];
        Dispersion = [.. incidence.Select(own => own.Noise.OfCases[inferred])];
        Rates = ReportedRates.From(estimate.Fitted.Rates, Applied, model, Day, 1).Single();
        var susceptible = states.States[origin].Susceptible;
        ToUnitReproduction =
        [
            .. susceptible.Select((share, i) => Rates.RegionalReproduction(i, share) is > 0 and var r ? 1 / r : 0),
        ];

        var calendar = new ReportingCalendar(observations, start + 1, origin);
        filters = [.. incidence.Select((own, i) => new CaseFilter(origin - start, Dispersion[i]))];
        double[] infected =
        [
            .. states
                .States[start]
                .Infected.Select(
                    (share, i) =>
                        Math.Min(1, share * SharePerCase[i] / incidence[i].SharePerCase[Math.Min(start, inferred)])
                ),
        ];
        foreach (
            var (k, rates) in ReportedRates
                .From(estimate.Fitted.Rates, Applied, model, states.FirstDay.AddDays(start + 1), origin - start)
                .Index()
        )
        {
            var day = start + 1 + k;
            var next = new double[regions];
            var before = states.States[start + k];
            var after = states.States[start + k + 1];
            for (var i = 0; i < regions; i++)
            {
                var atUnit =
                    before.Susceptible[i]
                    * ToUnitReproduction[i]
                    * rates.Links.RowProduct(rates.Contact, i, infected)
                    / SharePerCase[i];
                var count = observations.Regions[i].Confirmed[day];
                var share = calendar.Share(i, day);
                var cases = double.IsNaN(count)
                    ? filters[i].Add(0, 0, atUnit)
                    : filters[i]
                        .Add(
                            Math.Max(0, count - (share * incidence[i].FalsePositives[Math.Min(day, inferred)])),
                            share,
                            atUnit
                        );
                next[i] = Math.Min(
                    1 - after.Susceptible[i],
                    (Math.Max(0, 1 - rates.Recovery[i]) * infected[i]) + (cases * SharePerCase[i])
                );
            }

            infected = next;
        }

        State = new EpidemicState(susceptible, infected, new double[regions]);
    }

    /// <summary>Of the infections that the origin's reports show.</summary>
    public DateOnly Day { get; }

    public EpidemicState State { get; }

    /// <summary>Behind the origin's reports.</summary>
    public Rates Rates { get; }

    /// <summary>Those that had started by the origin.</summary>
    public AppliedMeasures Applied { get; }

    /// <summary>By region: the multiplier on <see cref="Rates"/> that makes its R 1.</summary>
    public double[] ToUnitReproduction { get; }

    public double[] SharePerCase { get; }

    public double[] Populations { get; }

    /// <summary>By region, a day.</summary>
    public double[] FalsePositives { get; }

    /// <summary>By region: the variance of a day's cases over their mean.</summary>
    public double[] Dispersion { get; }

    /// <summary>By region: the recent cases, and those expected if its R were 1 at the origin.</summary>
    public Evidence[] Recent(double halfLife)
    {
        var weights = Transmission.Recency(filters[0].Days, halfLife);
        return Array.ConvertAll(filters, filter => filter.Weigh(weights));
    }
}

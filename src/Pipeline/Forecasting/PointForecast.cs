using System.Numerics.Tensors;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>The network model run forward from one origin, once for each outlook.</summary>
internal sealed class PointForecast(LatestReports reports, Rates unrestricted, ModelSettings model)
{
    /// <summary>
    /// A region that measures have closed keeps this share of its R in the logarithm, which would otherwise be
    /// infinite.
    /// </summary>
    private const double LeastFactor = 1e-9;

    private readonly Trend[] trends = [.. Outlook.All.Select(outlook => new Trend(outlook, reports))];

    public LatestReports Reports => reports;

    /// <summary>By outlook, week and place: the cases expected in each region, then in all together.</summary>
    public double[][][] Under(AppliedMeasures measures, int weeks)
    {
        var regions = reports.SharePerCase.Length;
        double[][][] cases =
        [
            .. trends.Select(_ => Enumerable.Range(0, weeks).Select(_ => new double[regions + 1]).ToArray()),
        ];
        var states = Array.ConvertAll(trends, _ => reports.State);
        var byMeasures = new double[regions];
        var before = reports.Rates;
        foreach (
            var (day, rates) in ReportedRates
                .From(unrestricted, measures, model, reports.Day.AddDays(1), 7 * weeks)
                .Index()
        )
        {
            byMeasures = rates == before ? byMeasures : Change(rates);
            before = rates;
            for (var member = 0; member < trends.Length; member++)
            {
                var scale = trends[member].Multipliers(day + 1, byMeasures);
                var week = cases[member][day / 7];
                TensorPrimitives.Multiply<double>(scale, reports.ToUnitReproduction, scale);
                states[member] = Dynamics.Step(states[member], rates, model.WaningRate, scale);
                for (var i = 0; i < regions; i++)
                {
                    var reported =
                        (states[member].NewInfections[i] / reports.SharePerCase[i]) + reports.FalsePositives[i];
                    week[i] += reported;
                    week[regions] += reported;
                }
            }
        }

        return cases;
    }

    private double[] Change(Rates rates) =>
        [
            .. reports.ToUnitReproduction.Select(
                (toUnit, i) =>
                    Math.Log(
                        Math.Max(LeastFactor, toUnit * rates.RegionalReproduction(i, reports.State.Susceptible[i]))
                    )
            ),
        ];
}

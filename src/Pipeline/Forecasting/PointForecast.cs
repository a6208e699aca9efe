using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>The cases that each member of the ensemble expects from one origin.</summary>
/// <param name="ByWeek">By week, member and place: each region, and then all together.</param>
internal sealed record PointForecast(double[][][] ByWeek)
{
    /// <summary>Testing is taken to stay as it was at the origin.</summary>
    public static PointForecast From(Posterior posterior, Origin origin, AppliedMeasures declared, int weeks)
    {
        var inputs = posterior.Inputs;
        Extrapolation[] members = [.. TrendAssumption.All.Select(trend => new Extrapolation(posterior, origin, trend))];

        var regions = inputs.Regions.Count;
        double[][][] cases =
        [
            .. Enumerable.Range(0, weeks).Select(_ => Array.ConvertAll(members, _ => new double[regions + 1])),
        ];
        foreach (
            var (day, rates) in inputs
                .RatesBehindReports(declared, posterior.Effects, origin.Day + 1, Week.Days * weeks)
                .Index()
        )
        {
            foreach (var (member, week) in members.Zip(cases[day / Week.Days]))
            {
                member.Step(rates);
                for (var i = 0; i < regions; i++)
                {
                    var reported = inputs.Regions[i].UsualCases(member.State.NewInfections[i], origin.Day);
                    week[i] += reported;
                    week[regions] += reported;
                }
            }
        }

        return new PointForecast(cases);
    }
}

using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>The cases that each member of the ensemble expects from one origin.</summary>
/// <param name="ByWeek">
/// By week, member and place: each region, and then all together. A seasonal member comes after the trends.
/// </param>
internal sealed record PointForecast(double[][][] ByWeek)
{
    /// <summary>Testing is taken to stay as it was at the origin.</summary>
    public static PointForecast From(
        Posterior posterior,
        Origin origin,
        AppliedMeasures declared,
        int weeks,
        bool isSeasonal
    )
    {
        var inputs = posterior.Inputs;
        var rates = inputs.RatesBehindReports(declared, posterior.Effects, origin.Day + 1, Week.Days * weeks).ToList();
        var byMember = TrendAssumption.All.Select(trend => Cases(posterior, origin, trend, rates)).ToList();
        if (isSeasonal)
        {
            var unchanged = Cases(posterior, origin, TrendAssumption.All[^1], rates.ConvertAll(_ => origin.Rates));
            byMember.Add(
                UnderMeasures(SeasonalForecast.From(inputs.Observations, origin.Day), byMember[^1], unchanged)
            );
        }

        return new PointForecast([
            .. Enumerable
                .Range(0, weeks)
                .Select(week => byMember.Select(cases => (double[])[.. cases[week], cases[week].Sum()]).ToArray()),
        ]);
    }

    /// <summary>By week and region.</summary>
    private static double[][] Cases(Posterior posterior, Origin origin, TrendAssumption trend, List<Rates> rates)
    {
        var member = new Extrapolation(posterior, origin, trend);
        var regions = posterior.Inputs.RegionCount;
        var testing = posterior.Inputs.Reports.On(origin.Day);
        double[][] cases = [.. Enumerable.Range(0, rates.Count / Week.Days).Select(_ => new double[regions])];
        foreach (var (day, ofDay) in rates.Index())
        {
            member.Step(ofDay);
            for (var i = 0; i < regions; i++)
            {
                cases[day / Week.Days][i] += testing[i].UsualCases(member.State.NewInfections[i]);
            }
        }

        return cases;
    }

    /// <summary>
    /// The seasons know nothing of measures, so a change in those does to them what it does to a trend.
    /// </summary>
    private static double[][] UnderMeasures(double[][] seasonal, double[][] trend, double[][] unchanged) =>
        [
            .. trend.Select(
                (ofWeek, week) =>
                    ofWeek
                        .Select(
                            (cases, i) =>
                                seasonal[i][week] * cases / unchanged[week][i] is var scaled && double.IsFinite(scaled)
                                    ? scaled
                                    : cases
                        )
                        .ToArray()
            ),
        ];
}

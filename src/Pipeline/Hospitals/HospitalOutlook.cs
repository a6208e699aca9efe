using EpiNet.Pipeline.Forecasting;
using EpiNet.Pipeline.Model;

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
    /// <summary>Null without any recent report from hospitals.</summary>
    /// <param name="loads">The links.</param>
    /// <param name="plan">Measures as declared, from tomorrow.</param>
    public static HospitalOutlook? Of(Loads loads, IEnumerable<AppliedMeasure> plan)
    {
        if (!loads.Links.Any())
        {
            return null;
        }

        var rows = plan.ToList();
        return new HospitalOutlook(From(loads.Occupancy), From(loads.Admissions));

        HospitalForecast? From(HospitalLink? link)
        {
            if (link is null)
            {
                return null;
            }

            var forecast = link.Prediction.Forecast();
            var underPlan = rows.Count == 0 ? forecast : link.Under(rows);
            return new HospitalForecast(
                forecast,
                underPlan,
                [.. link.Regions.Select(load => load?.Today)],
                link.Response
            );
        }
    }

    /// <summary>Those that there are, under the hubs' names.</summary>
    public IEnumerable<(string Name, HospitalForecast Forecast)> Targets()
    {
        if (Occupancy is not null)
        {
            yield return (TargetNames.Occupancy, Occupancy);
        }

        if (Admissions is not null)
        {
            yield return (TargetNames.Admissions, Admissions);
        }
    }
}

using EpiNet.Worker.Running;

namespace EpiNet.Worker.Publishing;

/// <summary><c>regions.csv</c> and <c>states.csv</c>.</summary>
internal static class EstimateTables
{
    public static void Regions(Advice advice, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "regions.csv"),
            "region,susceptible,infected,local_rate,recovery_rate,reported_recovery_rate,reproduction_number,reproduction_low,reproduction_high," +
            "contact_factor,centrality,name,population,weekly_incidence,in_scope");
        var (result, estimate) = (advice.Result, advice.Result.Estimate);
        var rates = estimate.Fitted.Rates;
        foreach (var (i, region) in result.Regions.Index())
        {
            csv.Add(region.Id).Add(estimate.Today.Susceptible[i]).Add(estimate.Today.Infected[i])
                .Add(rates.Contact[rates.Links.Self(i)]).Add(rates.Recovery[i]).Add(estimate.Fitted.ReportedRecovery[i])
                .Add(estimate.Reproduction(i)).Add(estimate.ReproductionInterval(i))
                .Add(result.Plan.Factors[rates.Links.Self(i)]).Add("")
                .Add(region.Name).Add(region.Population).Add(result.WeeklyIncidence(i)).Add(result.Plan.InScope[i] ? "true" : "false").End();
        }
    }

    public static void States(Advice advice, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "states.csv"),
            "date,region,kind,susceptible,infected,recovered,new_infections,susceptible_low,susceptible_high,infected_low,infected_high," +
            "recovered_low,recovered_high,new_infections_low,new_infections_high");
        var (result, states) = (advice.Result, advice.Result.Estimate.States);
        foreach (var (i, region) in result.Regions.Index())
        {
            var (intervals, lastInferred) = (result.Estimate.Intervals(i, result.Inputs.Model), result.Inputs.Observations.Regions[i].LastKnownDay);
            for (var day = 0; day < states.Days; day++)
            {
                var (state, interval) = (states.States[day], intervals[day]);
                csv.Add(states.FirstDay.AddDays(day)).Add(region.Id).Add(day <= lastInferred ? "inferred" : "projected")
                    .Add(state.Susceptible[i]).Add(state.Infected[i]).Add(state.Recovered(i)).Add(state.NewInfections[i])
                    .Add(interval.Susceptible).Add(interval.Infected).Add(interval.Recovered).Add(interval.NewInfections).End();
            }
        }
    }
}

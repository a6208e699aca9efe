using EpiNet.Worker.Running;

namespace EpiNet.Worker.Publishing;

/// <summary><c>states.csv</c>.</summary>
internal static class StatesTable
{
    public static void Write(Advice advice, string folder)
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

using EpiNet.Worker.Advising;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary><c>states.csv</c>.</summary>
internal static class StatesTable
{
    private const string Header =
        "date,region,kind,susceptible,infected,recovered,new_infections,susceptible_low,susceptible_high,infected_low,infected_high,"
        + "recovered_low,recovered_high,new_infections_low,new_infections_high";

    public static void Write(Advice advice, string folder)
    {
        var result = advice.Result;
        var states = advice.Result.Estimate.States;
        string[] dates = [.. Enumerable.Range(0, states.Days).Select(day => $"{states.FirstDay.AddDays(day):O}")];
        CsvFile.WriteInParts(Path.Combine(folder, "states.csv"), Header, result.Regions.Count, (csv, i) =>
        {
            var intervals = result.Estimate.Intervals(i);
            var lastInferred = result.Inputs.Model.Delay.InfectionsOf(result.Inputs.Observations.LastReport(i));
            var share = Digits.OfShare(result.Regions[i].Population, significant: 4);

            // What counts in a share near 1 is its distance from 1.
            var nearOne = share with { Significant = 6 };
            for (var day = 0; day < states.Days; day++)
            {
                var state = states.States[day];
                var interval = intervals[day];
                var kind = states.FirstDay.AddDays(day) <= lastInferred.Date ? "inferred" : "projected";
                csv.Add(dates[day])
                    .Add(result.Regions[i].Id)
                    .Add(kind)
                    .Add(state.Susceptible[i], nearOne)
                    .Add(state.Infected[i], share)
                    .Add(state.Recovered(i), share)
                    .Add(state.NewInfections[i], share)
                    .Add(interval.Susceptible, nearOne)
                    .Add(interval.Infected, share)
                    .Add(interval.Recovered, share)
                    .Add(interval.NewInfections, share)
                    .End();
            }
        });
    }
}

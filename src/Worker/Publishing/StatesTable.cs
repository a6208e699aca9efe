using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary><c>states.csv</c>.</summary>
internal static class StatesTable
{
    public const string FileName = "states.csv";

    private const string Header =
        "date,region,kind,susceptible,infected,recovered,new_infections,susceptible_low,susceptible_high,infected_low,infected_high,"
        + "recovered_low,recovered_high,new_infections_low,new_infections_high";

    public static void Write(Basis basis, string folder, CancellationToken cancellation)
    {
        using var csv = new CsvFile(Path.Combine(folder, FileName), Header);
        for (var i = 0; i < basis.Data.Network.RegionCount; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Write(csv, basis, i);
        }
    }

    private static void Write(CsvFile csv, Basis basis, int region)
    {
        var states = basis.Estimate.States;
        var intervals = basis.Estimate.Intervals(region);
        var lastInferred = basis.Inputs.Model.Delay.InfectionsOf(basis.Inputs.Observations.LastReport(region));
        var id = basis.Data.Network.Regions[region].Id;
        var share = Digits.OfShare(basis.Data.Network.Regions[region].Population, significant: 4);
        for (var day = basis.FirstPublished(states.Days); day < states.Days; day++)
        {
            var date = states.FirstDay.AddDays(day);
            csv.Add(date).Add(id).Add(date <= lastInferred.Date ? "inferred" : "projected");
            EndRow(csv, states.States[day], region, intervals[day], share);
        }
    }

    private static void EndRow(CsvFile csv, EpidemicState state, int region, in StateInterval interval, Digits share)
    {
        var bound = share with { Significant = 3 };

        // What counts in a share near 1 is its distance from 1.
        var nearOne = share with { Significant = 6 };
        csv.Add(state.Susceptible[region], nearOne)
            .Add(state.Infected[region], share)
            .Add(state.Recovered(region), share)
            .Add(state.NewInfections[region], share)
            .Add(interval.Susceptible, nearOne)
            .Add(interval.Infected, bound)
            .Add(interval.Recovered, bound)
            .Add(interval.NewInfections, bound)
            .End();
    }
}

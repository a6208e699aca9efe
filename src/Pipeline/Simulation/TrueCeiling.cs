using EpiNet.Pipeline.Hospitals;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Planning.Ceilings;
using EpiNet.Pipeline.Settings;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Simulation;

/// <summary>A scenario's ceiling, against what really happens.</summary>
internal sealed class TrueCeiling(Scenario scenario, Ceiling ceiling)
{
    /// <summary>
    /// The all-seeing controller knows neither tomorrow's drift nor the chance in counts, and keeps this margin for
    /// them, in logarithms.
    /// </summary>
    private const double Margin = 0.15;

    private bool CountsCases =>
        ceiling.Measure == CeilingMeasure.Cases || (ceiling.Measure == CeilingMeasure.Admissions && Ward is null);

    private WardSettings? Ward =>
        scenario.Wards.FirstOrDefault(ward =>
            ceiling.Measure == CeilingMeasure.Occupancy ? ward.ReportsOccupancy : ward.ReportsAdmissions
        );

    /// <summary>Whether the scenario has what the ceiling is on.</summary>
    public bool IsSimulated =>
        (
            Ward is not null
            || ceiling.Measure == CeilingMeasure.Cases
            || (CountsCases && scenario.Model.Signal == Signal.Admissions)
        ) && (ceiling.ShareOfCapacity is null || Ward?.Capacity is not null);

    /// <summary>The measure over the ceiling on each simulated day of each region that has both.</summary>
    public IEnumerable<double> Shares(Observations feed) =>
        from i in Enumerable.Range(0, feed.Regions.Count)
        from day in Enumerable.Range(0, feed.Days).Skip(scenario.EarlierReports?.Days ?? 0)
        let share = Reported(feed.Regions[i], day) / Height(i)
        where double.IsFinite(share)
        select share;

    /// <summary>With the true infections, share and delays.</summary>
    public CeilingWatch Watch(
        PolicySettings policy,
        IReadOnlyList<EpidemicState> states,
        Observations feed,
        DateOnly firstDay
    )
    {
        policy = policy with { Confidence = Normal.CDF(0, 1, 1) };
        var days = (Week.Days * policy.HorizonWeeks) + Loads.LongestWatch;
        double[] deviation = [.. Enumerable.Repeat(Margin, days)];
        var response =
            CountsCases ? new Response(scenario.Testing.Delay, stayDays: 1, Week.Days)
            : ceiling.Measure == CeilingMeasure.Admissions ? new Response(Ward!.Delay, stayDays: 1, Week.Days)
            : new Response(Ward!.Delay, Ward.StayDays, windowDays: 1);
        var regions = feed.Regions.Select(
            (counts, i) =>
            {
                double[] infections = [.. states.Select(state => state.NewInfections[i])];
                var today = Reported(counts, feed.Days - 1);
                var load = double.IsNaN(today) ? null : Load.After(infections, response, Scale(i), today, days);
                return new RegionCeiling(Height(i), load, deviation);
            }
        );
        return new CeilingWatch([.. regions], states[^1], policy, firstDay)
        {
            WaningRate = scenario.Outbreak.WaningRate,
        };
    }

    private double Height(int region) =>
        ceiling.Height(scenario.Network.Regions[region].Population, Ward?.Capacity?[region] ?? double.NaN);

    private double Reported(RegionCounts counts, int day) =>
        ceiling.Measure == CeilingMeasure.Occupancy
            ? counts.Occupancy![day]
            : Week.Days
                * Series.Window(CountsCases ? counts.Confirmed : counts.Admissions!, day + 1 - Week.Days, day).Mean;

    /// <summary>What would be counted if everyone were infected.</summary>
    private double Scale(int region)
    {
        var population = scenario.Network.Regions[region].Population;
        var testing = scenario.Testing;
        return !CountsCases ? Ward!.Admitted[region] * population
            : testing.SharePerCase is { } share ? testing.Weekdays.Average() / share[region]
            : testing.Weekdays.Average()
                * testing.Tests[region]
                * testing.Bias.Alpha(testing.Tests[region], population);
    }
}

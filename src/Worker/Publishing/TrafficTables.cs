using EpiNet.Worker.Advising;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary>
/// <c>traffic.csv</c> and <c>redesign.csv</c>. Each exists when the policy asks for it, and has no rows when a warning
/// says that it was skipped.
/// </summary>
internal static class TrafficTables
{
    public static void Limits(Advice advice, string folder)
    {
        if (advice.Result is { Inputs.Policy.TrafficLimits: not null } result)
        {
            using var csv = new CsvFile(Path.Combine(folder, "traffic.csv"), "from,to,trips,allowed_trips");
            foreach (var limit in result.Traffic.Limits ?? [])
            {
                csv.Add(result.Regions[limit.From].Id)
                    .Add(result.Regions[limit.To].Id)
                    .Add(limit.Trips)
                    .Add(limit.Allowed)
                    .End();
            }
        }
    }

    public static void Redesign(Advice advice, string folder)
    {
        if (advice.Result is { Inputs.Policy.TrafficRedesign: not null } result)
        {
            using var csv = new CsvFile(Path.Combine(folder, "redesign.csv"), "from,to,plan_factor,factor");
            foreach (var link in result.Traffic.Redesigned ?? [])
            {
                csv.Add(result.Regions[link.From].Id)
                    .Add(result.Regions[link.To].Id)
                    .Add(link.PlanFactor)
                    .Add(link.Factor)
                    .End();
            }
        }
    }
}

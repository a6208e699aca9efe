using EpiNet.Worker.Publishing;
using Prometheus;

namespace EpiNet.Worker.Telemetry;

/// <summary>What <c>/metrics</c> says about cycles and their advice.</summary>
internal sealed class CycleMetrics(IMetricFactory factory)
{
    private readonly Counter cycles = factory.CreateCounter("epinet_cycles_total", "Cycles run, by outcome.", ["name", "outcome"]);
    private readonly Gauge lastSuccess = factory.CreateGauge("epinet_cycle_last_success_timestamp_seconds", "When a cycle last succeeded.", ["name"]);
    private readonly Gauge asOf = factory.CreateGauge("epinet_data_as_of_timestamp_seconds", "The last day of data, at midnight UTC.", ["name"]);
    private readonly Gauge growth = factory.CreateGauge("epinet_growth_ratio", "Daily growth of the infected on the whole network.", ["name", "scenario"]);
    private readonly Gauge cost = factory.CreateGauge("epinet_plan_cost", "The cost of the plan.", ["name"]);
    private readonly Gauge goalMet = factory.CreateGauge("epinet_goal_met", "1 if the plan meets the growth limit.", ["name"]);
    private readonly Gauge degraded = factory.CreateGauge("epinet_degraded", "1 if the advice is degraded.", ["name"]);

    /// <summary>Makes the counters exist at zero, so that the first failure shows as an increase.</summary>
    public void Register(string name)
    {
        cycles.WithLabels(name, "success").Publish();
        cycles.WithLabels(name, "failure").Publish();
    }

    public void Succeeded(string name, DateTimeOffset at)
    {
        cycles.WithLabels(name, "success").Inc();
        lastSuccess.WithLabels(name).Set(at.ToUnixTimeMilliseconds() / 1000.0);
    }

    public void Failed(string name) => cycles.WithLabels(name, "failure").Inc();

    public void Show(Recommendation advice)
    {
        var name = advice.Name;
        asOf.WithLabels(name).Set(new DateTimeOffset(advice.AsOf, TimeOnly.MinValue, TimeSpan.Zero).ToUnixTimeSeconds());
        growth.WithLabels(name, "unrestricted").Set(advice.Growth.Unrestricted);
        growth.WithLabels(name, "current").Set(advice.Growth.Current);
        growth.WithLabels(name, "after_links").Set(advice.Growth.AfterLinks);
        growth.WithLabels(name, "recommended").Set(advice.Growth.Recommended);
        cost.WithLabels(name).Set(advice.Cost);
        goalMet.WithLabels(name).Set(advice.GoalMet ? 1 : 0);
        degraded.WithLabels(name).Set(advice.Status == "ok" ? 0 : 1);
    }
}

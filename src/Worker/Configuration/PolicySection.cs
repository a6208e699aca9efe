using EpiNet.Pipeline;
using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Traffic;
using EpiNet.Pipeline.Traffic.Delay;

namespace EpiNet.Worker.Configuration;

/// <summary><c>policy</c>.</summary>
internal static class PolicySection
{
    public static PolicySettings Read(Setting? setting)
    {
        var defaults = new PolicySettings();
        if (setting is null)
        {
            return defaults;
        }

        var section = setting.Section(
            "goal", "max_growth", "contact_budget", "recovery_budget", "contact_floor", "travel_floor", "recovery_boost", "cost_weights",
            "link_budget", "link_method", "link_step", "keep_connected", "min_link_gain", "trigger_incidence",
            "traffic_limits", "traffic_redesign", "centrality_noise");
        var goal = section["goal"]?.OneOf<Goal>() ?? defaults.Goal;
        var (contactBudget, recoveryBudget) = (section["contact_budget"], section["recovery_budget"]);
        if (goal == Goal.MinCost && (contactBudget ?? recoveryBudget) is { } unused)
        {
            throw unused.Fault("has no effect unless the goal is min-growth");
        }

        if (goal == Goal.MinGrowth && (contactBudget ?? recoveryBudget) is null)
        {
            throw section.Required("goal").Fault("min-growth needs contact_budget, recovery_budget or both");
        }

        return new PolicySettings
        {
            Goal = goal,
            MaxGrowth = section["max_growth"] is { } limits ? Limits(limits) : defaults.MaxGrowth,
            ContactBudget = contactBudget?.NonNegative() ?? defaults.ContactBudget,
            RecoveryBudget = recoveryBudget?.NonNegative() ?? defaults.RecoveryBudget,
            ContactFloor = section["contact_floor"]?.Fraction() ?? defaults.ContactFloor,
            TravelFloor = section["travel_floor"]?.Fraction() ?? defaults.TravelFloor,
            RecoveryBoost = section["recovery_boost"]?.NonNegative() ?? defaults.RecoveryBoost,
            CostWeights = section["cost_weights"]?.OneOf<CostWeights>() ?? defaults.CostWeights,
            LinkBudget = section["link_budget"]?.Whole(0, 10_000) ?? defaults.LinkBudget,
            LinkMethod = section["link_method"]?.OneOf<LinkMethod>() ?? defaults.LinkMethod,
            LinkStep = section["link_step"]?.Whole(1, 10_000),
            KeepConnected = section["keep_connected"]?.Flag() ?? defaults.KeepConnected,
            TrafficLimits = OffOr<TrafficMethod>(section["traffic_limits"]),
            TrafficRedesign = OffOr<RedesignMethod>(section["traffic_redesign"]),
            CentralityNoise = section["centrality_noise"]?.OneOf<Noise>() ?? defaults.CentralityNoise,
            MinLinkGain = section["min_link_gain"]?.NonNegative() ?? defaults.MinLinkGain,
            TriggerIncidence = section["trigger_incidence"]?.NonNegative() ?? defaults.TriggerIncidence,
        };
    }

    private static T? OffOr<T>(Setting? setting) where T : struct, Enum =>
        setting is null || setting.Is("off") ? null : Choice.Parse<T>(setting.Text()) ?? throw setting.IsNot($"one of off, {Choice.Names<T>()}");

    private static List<GrowthLimit> Limits(Setting setting)
    {
        if (!setting.IsList)
        {
            return [new GrowthLimit(DateOnly.MinValue, Growth(setting))];
        }

        var limits = setting.List().Select(item => item.Section("from", "value"))
            .Select(item => new GrowthLimit(item.Required("from").Date(), Growth(item.Required("value")))).OrderBy(limit => limit.From).ToList();
        return limits.CountBy(limit => limit.From).FirstOrDefault(date => date.Value > 1) is { Value: > 1 } repeated
            ? throw setting.Fault($"has two limits from {repeated.Key:O}")
            : limits;
    }

    private static double Growth(Setting setting) =>
        setting.Number(ratio => ratio is > 0 and <= 10, "a daily growth ratio above 0 and at most 10, such as 0.99");
}

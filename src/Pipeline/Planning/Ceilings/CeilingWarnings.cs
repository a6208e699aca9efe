using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Planning.Ceilings;

/// <summary>Says where the ceiling is not kept, or cannot be judged.</summary>
internal static class CeilingWarnings
{
    public static IEnumerable<Warning> Of(CycleInputs inputs, Plan plan, CeilingOutlook outlook)
    {
        var measure = outlook.Ceiling.Measure.ToString().ToLowerInvariant();
        var plans = plan.Schedule is not null;
        var instead = plans ? $" The plan holds growth there at {plan.MaxGrowth} instead (policy.max_growth)." : "";
        var despite = inputs.Policy.Advises ? "even with the plan" : "under the measures in force";
        (CeilingStatus Status, Func<string, string> Text)[] sentences =
        [
            (CeilingStatus.Above, names =>
                $"The ceiling on {measure} is already passed in {names}.{Recovery(outlook, plans)}"
            ),
            (CeilingStatus.WillPass, names =>
                $"The ceiling on {measure} is expected to be passed in {names}, {despite}."
                + (plans ? " No measures that are allowed can act soon enough or strongly enough to prevent it." : "")
            ),
            (CeilingStatus.AtRisk, names =>
                $"The chance of passing the ceiling on {measure} is above {1 - inputs.Policy.Confidence:0.#%} in {names}, {despite}."
            ),
            (CeilingStatus.NoData, names =>
                $"The feed has no recent {measure} for {names}, so the ceiling cannot be judged there.{instead}"
            ),
            (CeilingStatus.NoCapacity, names =>
                $"The feed gives no capacity for {names}, so the ceiling is unknown there.{instead}"
            ),
            (CeilingStatus.NoBeds, names =>
                $"The capacity is 0 beds in {names}, so no share of it can be kept free.{instead}"
            ),
        ];
        foreach (var (status, text) in sentences.Where(sentence => outlook.With(sentence.Status).Any()))
        {
            yield return new Warning(
                inputs.Policy.Advises ? Topic.Plan : Topic.Forecast,
                text(Warning.Listing(inputs.Network.Regions, outlook.With(status))),
                Degrades: plans && status is CeilingStatus.NoData or CeilingStatus.NoCapacity
            )
            {
                Regions = [.. outlook.With(status)],
            };
        }

        if (plan.Schedule is { StillGrowing.Count: > 0 } schedule)
        {
            yield return new Warning(
                Topic.Plan,
                "Even the strictest measures allowed cannot bring R down to 1 by the last week in "
                    + $"{Warning.Listing(inputs.Network.Regions, schedule.StillGrowing)}, so a wave may follow the plan."
            )
            {
                Regions = schedule.StillGrowing,
            };
        }
    }

    /// <summary>When those that are above the ceiling are all expected to be under it.</summary>
    private static string Recovery(CeilingOutlook outlook, bool plans)
    {
        var lastOver = outlook
            .With(CeilingStatus.Above)
            .Select(i => outlook.Regions[i])
            .Max(region => region.UnderPlan.ToList().FindLastIndex(load => load > region.Height));
        return !plans ? ""
            : lastOver == outlook.Days - 1
                ? $" Even with the plan, that is not expected to end everywhere by {outlook.LastDay:O}."
            : $" With the plan, that is expected to end by {outlook.FirstDay.AddDays(lastOver + 1):O}.";
    }
}

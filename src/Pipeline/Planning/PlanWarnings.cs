using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Links.Distributed;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>Says what a plan does not achieve.</summary>
internal static class PlanWarnings
{
    /// <summary>The least difference between a realised and a declared factor that is worth a warning.</summary>
    private const double Shortfall = 0.03;

    public static IEnumerable<Warning> Of(CycleInputs inputs, Estimate estimate, Plan plan, Assessment assessment)
    {
        var regions = inputs.Network.Regions;
        if (plan is { Schedule: null, Menu: null, Unreachable.Count: > 0 })
        {
            var cautious = inputs.Policy.RateQuantile > 0.5 ? " at the cautious rates" : "";
            var rest =
                inputs.Policy.Goal == Goal.MinCost
                    ? " The plan cuts local contacts there as far as allowed, and holds the other regions to the limit."
                    : "";
            yield return new Warning(
                Topic.Plan,
                $"Even the strictest measures allowed cannot bring growth{cautious} down to {plan.MaxGrowth} "
                    + $"in {Warning.Listing(regions, plan.Unreachable)}.{rest}"
            )
            {
                Regions = plan.Unreachable,
            };
        }
        else if (plan is { Schedule: null, GoalMet: false, Unreachable.Count: 0 })
        {
            yield return new Warning(
                Topic.Plan,
                $"The plan brings growth down to {plan.GrowthInScope:0.####} only, above the limit of {plan.MaxGrowth}."
            );
        }

        if (
            inputs.Policy.Goal == Goal.MinGrowth
            && plan.ContactCost > (inputs.Policy.ContactBudget * (1 + 1e-6)) + 1e-9
        )
        {
            yield return new Warning(
                Topic.Plan,
                $"The plan's contact measures cost {plan.ContactCost:0.####}, "
                    + $"which is over the budget of {inputs.Policy.ContactBudget}. "
                    + "Holds (policy.hold_days) or the mildest tier (policy.levels) allow no cheaper plan."
            );
        }

        if (assessment.Release is { SecondWave: true } release)
        {
            yield return new Warning(
                Topic.Plan,
                "Lifting all measures today would bring a second wave: "
                    + $"growth of {release.Growth:0.000} a day, and about {Warning.About(release.Infections)} infections "
                    + $"in {ReleaseCheck.Days} days against {Warning.About(release.InfectionsRecommended)} under the plan."
            );
        }

        var weaker = Enumerable
            .Range(0, regions.Count)
            .Where(i => assessment.Realised[i] is { } effect && effect.Interval.Low > effect.Declared + Shortfall)
            .ToList();
        if (weaker.Count > 0)
        {
            yield return new Warning(
                Topic.Plan,
                "The applied measures have had less effect than declared in "
                    + $"{Warning.Listing(regions, weaker)}. The plan allows for that."
            )
            {
                Regions = weaker,
            };
        }

        var growing = Enumerable
            .Range(0, regions.Count)
            .Where(i => !plan.InScope[i] && !estimate.HasHandful(i) && estimate.Reproduction(i).Median > 1)
            .ToList();
        if (growing.Count > 0)
        {
            yield return new Warning(
                Topic.Plan,
                $"R is above 1 in {Warning.Listing(regions, growing)}, "
                    + $"but weekly cases are under {inputs.Policy.TriggerIncidence} per 100,000 "
                    + "(policy.trigger_incidence), so the plan leaves that alone."
            )
            {
                Regions = growing,
            };
        }

        if (inputs.Policy.LinkMethodFor(inputs.Network.Links) != inputs.Policy.LinkMethod)
        {
            yield return new Warning(
                Topic.Network,
                $"The distributed link method runs up to {DistributedRemoval.MostLinks:N0} links, "
                    + "so the same ranking was computed centrally."
            );
        }

        if (plan.Ranking.Status == SolverStatus.Stalled)
        {
            yield return new Warning(
                Topic.Network,
                "The distributed link method's eigenvectors did not settle, so its ranking is approximate."
            );
        }

        if (inputs.Policy.LinkMethod == LinkMethod.Random)
        {
            yield return new Warning(
                Topic.Network,
                "Links are ranked at random (policy.link_method), "
                    + "which is a control for studies and no basis for closures."
            );
        }

        if (plan.Status == SolverStatus.Stalled)
        {
            yield return new Warning(
                Topic.Plan,
                $"The optimiser stalled with a duality gap of {plan.Gap:0.#e0}. A better plan may exist.",
                Degrades: true
            );
        }
    }
}

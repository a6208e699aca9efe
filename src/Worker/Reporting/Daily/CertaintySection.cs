using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>R with its intervals, the chance that the plan works, and the doubts about the data.</summary>
internal static class CertaintySection
{
    /// <summary>A doubling or halving time longer than this is not worth stating.</summary>
    private const double SteadyDays = 120;

    public static IEnumerable<Html> Content(Advice advice)
    {
        var result = advice.Result;
        var estimate = advice.Result.Estimate;
        var assessment = advice.Result.Assessment;
        var chance = assessment.Chance;
        var (low, high) = assessment.ReproductionInterval;
        var overall = estimate.OverallReproduction();
        (string, string, string) whole = (
            "R overall",
            $"{overall.Median:0.00}",
            $"90% interval {overall.Interval.Low:0.00} to {overall.Interval.High:0.00}; weighted by infections"
        );
        (string, string, string) now = (
            "R where it is highest",
            $"{result.Spread.Reproduction.Current:0.00}",
            $"90% interval {low:0.00} to {high:0.00}; it follows the worst region{Wording.Imports(result)}"
        );
        yield return result.Plan.GrowthInScope is null
            ? Tiles(whole, now)
            : Tiles(
                whole,
                now,
                (
                    "Cases expected to fall for",
                    Wording.Chance(chance.PeopleInDecline),
                    "of the people whom the plan covers"
                ),
                ("Chance that none grows", Wording.Chance(chance.Decline), "of the regions that the plan covers"),
                ("Chance of the goal", Wording.Chance(chance.Goal), "being met in all of them at once")
            );
        yield return Aside(
            "R is the number of people whom one infected person infects; below 1, "
                + "infections fall. The chances assume that the plan is followed as well as earlier measures were, "
                + "and that the delay, the infectious period and the testing bias are as configured."
        );
        yield return Paragraph(
            result.Plan is { GoalMet: true, GrowthInScope: not null } && chance.Goal < 0.5
                ? "The plan cuts each region only as far as the goal needs, "
                    + "so some will probably need more once new data show it. "
                    + "A cautious plan (policy.rate_quantile) buys a higher chance at a higher cost."
                : null
        );
        yield return advice.Warnings(Topic.Data, Topic.Estimate);

        var observations = result.Inputs.Observations;
        var compared = assessment.Realised.Any(effect => effect is not null);
        Column<int>?[] columns =
        [
            Text<int>("Region", advice.RegionName),
            Number<int>("R now", i => estimate.Reproduction(i).Median, "0.00"),
            new(
                "90% interval",
                i => Range(estimate.Reproduction(i).Interval.Low, estimate.Reproduction(i).Interval.High),
                i => estimate.Reproduction(i).Interval.High
            ),
            Number<int>(
                "R under the plan",
                i => result.Plan.Rates.RegionalReproduction(i, estimate.Today.Susceptible[i]),
                "0.00"
            ),
            Text<int>("Trend", i => Trend(estimate.DoublingDays(i)) + Doubt(i)),
            compared ? Number<int>("Cut declared", i => 1 - assessment.Realised[i]?.Declared, "0%") : null,
            compared ? Number<int>("Cut seen", i => 1 - assessment.Realised[i]?.Realised, "0%") : null,
        ];
        yield return Table(
            "R by region",
            [.. Enumerable.Range(0, result.Regions.Count).OrderByDescending(i => estimate.Reproduction(i).Median)],
            [.. columns.OfType<Column<int>>()]
        );

        string Doubt(int i) =>
            observations.IsLate(i) ? " (late: from the model)"
            : estimate.IsBorrowed(i) ? " (few cases)"
            : "";
    }

    private static Html Range(double low, double high) => Html.Of($"{low:0.00}–{high:0.00}");

    private static string Trend(DoublingTime time) =>
        time.GrowthInterval is { Low: < 1, High: > 1 } ? "unclear"
        : time.Days < SteadyDays ? $"doubles in {time.Days:0} days"
        : time.HalvingDays < SteadyDays ? $"halves in {time.HalvingDays:0} days"
        : "steady";
}

using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Planning;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Worker.Publishing;

// The objects inside recommendation.json. Their names are published, so they are apart from the types that compute
// them.

/// <summary>How the optimiser ended.</summary>
internal sealed record SolverSummary(string Status, double Gap, int Iterations);

/// <summary>
/// One figure with no measures, with those in force, with only the plan's closures, and with the whole plan.
/// </summary>
internal sealed record PublishedScenarios(double Unrestricted, double Current, double AfterLinks, double Recommended)
{
    public static PublishedScenarios Of(ByScenario figure) =>
        new(figure.Unrestricted, figure.Current, figure.AfterLinks, figure.Recommended);
}

internal sealed record PublishedInterval(double Low, double High)
{
    public static PublishedInterval Of(Interval interval) => new(interval.Low, interval.High);
}

internal sealed record PublishedReproduction(double Estimate, double Low, double High, double ChanceGrowing)
{
    public static PublishedReproduction Of(ReproductionEstimate one) =>
        new(one.Median, one.Interval.Low, one.Interval.High, one.ChanceGrowing);
}

internal sealed record PublishedChances(double Goal, double Decline, double PeopleInDecline)
{
    public static PublishedChances Of(GoalChance chance) => new(chance.Goal, chance.Decline, chance.PeopleInDecline);
}

internal sealed record PublishedRelease(
    double Growth,
    double Infections,
    double InfectionsCurrent,
    double InfectionsRecommended,
    bool SecondWave
)
{
    public static PublishedRelease Of(ReleaseCheck check) =>
        new(check.Growth, check.Infections, check.InfectionsCurrent, check.InfectionsRecommended, check.SecondWave);
}

internal sealed record PublishedTier(string Name, double Factor, string? Description)
{
    public static PublishedTier Of(Tier tier) => new(tier.Name, tier.Factor, tier.Description);
}

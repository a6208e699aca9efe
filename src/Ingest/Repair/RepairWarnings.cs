using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>The repairs and doubts that bear on today's advice.</summary>
internal static class RepairWarnings
{
    public static IEnumerable<Warning> Of(IReadOnlyList<Region> regions, IReadOnlyList<RegionRepair> repairs)
    {
        if (Those(i => repairs[i].IsAbsent) is { } absent)
        {
            yield return new Warning(
                Topic.Data,
                $"No row names {absent}, taken to have had no cases. "
                    + "If the feed spells a name differently, add it under aliases."
            );
        }

        if (Those(i => repairs[i].HasRecentCaseUpset) is { } upset)
        {
            yield return new Warning(
                Topic.Data,
                $"The last week's cases hold a sudden leap or a large correction for {upset}. "
                    + "If a leap is a real surge, R is too low there; see quality.csv."
            );
        }

        if (Those(i => repairs[i].HasRecentTestUpset) is { } stepped)
        {
            yield return new Warning(
                Topic.Data,
                $"The last week's tests hold a backlog or a step for {stepped}, "
                    + "which is not read as a change in transmission."
            );
        }

        if (Those(i => repairs[i].Total > regions[i].Population) is { } overfull)
        {
            yield return new Warning(
                Topic.Data,
                $"There are more cases than people in {overfull}. "
                    + "Check the population, and whether the feed's counts are cumulative."
            );
        }

        string? Those(Func<int, bool> holds) =>
            Enumerable.Range(0, regions.Count).Where(holds).ToList() is { Count: > 0 } some
                ? Warning.Listing(regions, some)
                : null;
    }
}

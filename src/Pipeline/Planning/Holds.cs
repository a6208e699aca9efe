using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// Keeps measures from being eased soon after they changed. It never stands in the way of a tightening.
/// </summary>
internal static class Holds
{
    /// <summary>A factor that moves by less has not changed for anyone who must carry it out.</summary>
    private const double Noticeable = 0.005;

    public static bool Differ(double one, double other) => Math.Abs(one - other) >= Noticeable;

    /// <summary>The largest factor within a region that the plan may give.</summary>
    public static double Ceiling(Situation situation, PolicySettings policy, int region) =>
        situation.Earlier?.Regions[region] is { } earlier
        && situation.FirstDay.DayNumber - earlier.Since.DayNumber < policy.HoldDays
            ? earlier.Factor
            : 1;

    /// <summary>The same by link, with 1 for those between regions.</summary>
    public static double[] Ceilings(Situation situation, PolicySettings policy)
    {
        var links = situation.Network.Links;
        return [.. links.To.Select((to, link) => links.IsSelf(link) ? Ceiling(situation, policy, to) : 1)];
    }

    /// <summary>
    /// The first day of a region's present factor. Null when the policy has no use for earlier advice.
    /// </summary>
    public static DateOnly? Since(Situation situation, PolicySettings policy, int region, double factor) =>
        !policy.UsesEarlierAdvice ? null
        : situation.Earlier?.Regions[region] is { } earlier && !Differ(earlier.Factor, factor) ? earlier.Since
        : situation.FirstDay;
}

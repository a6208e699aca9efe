using EpiNet.Pipeline;
using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Writing;

/// <summary>Figures as the terminal and the report both say them.</summary>
internal static class Wording
{
    /// <summary>A cut smaller than this is not worth a person's attention; the files have it.</summary>
    private const double NoticeableCut = 0.005;

    private const double ImportedR = 0.05;

    public static bool IsCut(double factor) => factor <= 1 - NoticeableCut;

    public static string Cut(double factor) => IsCut(factor) ? $"cut {1 - factor:0%}" : "no cut";

    /// <summary>Two significant digits, which is all that a projection deserves.</summary>
    public static string About(double count)
    {
        var unit = count < 100 ? 1 : double.Exp10(Math.Floor(Math.Log10(count)) - 1);
        return $"{Math.Round(count / unit) * unit:N0}";
    }

    public static string Trend(double growth) =>
        Math.Abs(growth - 1) < 0.0005
            ? "steady"
            : $"{(growth > 1 ? "growing" : "falling")} by {Math.Abs(growth - 1):0.#%} a day";

    /// <summary>
    /// A region's R counts the infections that reach it from others, so it can be far above the network's.
    /// </summary>
    public static string Imports(CycleResult result) =>
        Enumerable
            .Range(0, result.Regions.Count)
            .Any(i => result.Estimate.Reproduction(i).Median > result.Spread.Reproduction.Current + ImportedR)
            ? ", leaving out imported cases"
            : "";

    public static string Closures(CycleResult result)
    {
        var plan = result.Plan;
        var links = result.Inputs.Network.Links;
        string Name(int region) => result.Regions[region].Name ?? result.Regions[region].Id;
        return plan.Closed.Count == 0
            ? "Close no link."
            : "Stop travel "
                + $"{Warning.Listing(plan.Closed.Select(link => $"from {Name(links.From[link])} to {Name(links.To[link])}"), most: 12)}.";
    }

    public static string Floor(LinkRanking ranking) =>
        $"Closing every link would take the unrestricted R from {ranking.Before:0.0000} to {ranking.Floor:0.0000}"
        + (ranking.Floor > 1 ? ", so closures alone cannot stop the growth: it comes from within regions." : ".");

    /// <summary>A sampled probability is never certain.</summary>
    public static string Chance(double probability) =>
        probability < 0.01 ? "under 1%"
        : probability > 0.99 ? "over 99%"
        : $"{probability:0%}";
}

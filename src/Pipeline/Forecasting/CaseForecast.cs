using EpiNet.Pipeline.Scoring;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>Quantiles of the confirmed cases in each of the next weeks.</summary>
/// <param name="Origin">The last day of data. Week h is the seven days up to the origin plus 7 h.</param>
/// <param name="Regions">By region, week and level.</param>
/// <param name="Total">For all regions together, by week and level.</param>
internal sealed record CaseForecast(DateOnly Origin, IReadOnlyList<double[][]> Regions, double[][] Total)
{
    public const int Weeks = 4;

    /// <summary>The 23 levels of the forecast hubs.</summary>
    public static IReadOnlyList<double> Levels { get; } =
        [0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99];

    /// <summary>
    /// By horizon, weeks 1 and 2: how the same method did from the last weekly origins, replayed on today's repaired data.
    /// Empty when the data are too short, and for a forecast under a plan.
    /// </summary>
    public IReadOnlyDictionary<int, Skill> RecentSkill { get; init; } = new Dictionary<int, Skill>();
}

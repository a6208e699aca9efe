namespace EpiNet.Pipeline.Forecasting;

/// <summary>One member of the ensemble: how long the network model remembers, and how its trends go on.</summary>
/// <param name="Prior">Its weight before any past forecast is known.</param>
/// <param name="CommonHalfLife">In days, of the reports that give the regions' common R.</param>
/// <param name="OwnHalfLife">In days, of those that give a region's difference from it.</param>
/// <param name="PoolingCases">A region with this many independent recent cases keeps half of that difference.</param>
internal sealed record Outlook(double Prior, double CommonHalfLife, double OwnHalfLife, double PoolingCases)
{
    /// <summary>The values were chosen on Italy and the US states; docs/accuracy.md says how.</summary>
    public static IReadOnlyList<Outlook> All { get; } =
    [
        new(Prior: 0.1, CommonHalfLife: 5, OwnHalfLife: 5, PoolingCases: 5),
        new(Prior: 0.3, CommonHalfLife: 2, OwnHalfLife: 5, PoolingCases: 40)
        {
            GrowthKept = 0.92,
            DeclineKept = 0.97,
            DifferenceKept = 0.9,
        },
        new(Prior: 0.6, CommonHalfLife: 1, OwnHalfLife: 4, PoolingCases: 40)
        {
            GrowthKept = 0.92,
            DeclineKept = 0.97,
            DifferenceKept = 0.87,
            Convergence = 0.16,
        },
    ];

    /// <summary>
    /// The share of the common log R that is left after each day, while R is above 1. People and governments respond to
    /// growth.
    /// </summary>
    public double GrowthKept { get; init; } = 1;

    /// <summary>The same while R is below 1.</summary>
    public double DeclineKept { get; init; } = 1;

    /// <summary>The same for a region's difference from the common log R.</summary>
    public double DifferenceKept { get; init; } = 1;

    /// <summary>
    /// What replaces that difference: log R falls by this for each unit by which the region's log incidence is above
    /// the others'.
    /// </summary>
    public double Convergence { get; init; }
}

using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Inputs;

/// <summary>Everything that a day's advice depends on.</summary>
/// <param name="Observations">Their last day is the as-of date.</param>
/// <param name="Network">The regions and their mixing.</param>
/// <param name="Applied">
/// Null when the operator keeps no record of measures, which is not the same as a record of none.
/// </param>
/// <param name="Model">How to estimate.</param>
/// <param name="Policy">What to aim for.</param>
internal sealed record CycleInputs(
    Observations Observations,
    Network Network,
    AppliedMeasures? Applied,
    ModelSettings Model,
    PolicySettings Policy
)
{
    /// <summary>The newest advice for an earlier date, if there is any.</summary>
    public EarlierAdvice? Earlier { get; init; }

    /// <summary>
    /// Null unless the feed's reports arrive late. The observations then include those still to come. It follows from
    /// the feed's versions, which are in the fingerprint.
    /// </summary>
    [field: NotAnInput]
    public Nowcast? Nowcast { get; init; }

    public IReadOnlyList<Proposal> Proposals { get; init; } = [];

    public DateOnly AsOf => Observations.LastDay;
}

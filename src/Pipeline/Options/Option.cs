namespace EpiNet.Pipeline.Options;

/// <summary>
/// What one course of action is expected to bring over the horizon, in all regions together, if transmission stays as
/// it is today. A figure that the feed or the policy gives no basis for is null.
/// </summary>
/// <param name="Name">One of <see cref="Model.Proposal.Reserved"/>, or a proposal's.</param>
/// <param name="Cost">Of the measures as declared, added up over the days.</param>
/// <param name="Infections">In people.</param>
internal sealed record Option(string Name, double Cost, double Infections)
{
    public double? Admissions { get; init; }

    /// <summary>The most beds in use on one day, the watched days beyond the horizon included.</summary>
    public double? PeakOccupancy { get; init; }

    /// <summary>The highest of the regions' chances of passing their ceiling.</summary>
    public double? ChanceOverCeiling { get; init; }

    /// <summary>That at least one region passes its ceiling.</summary>
    public double? ChanceAnyOver { get; init; }

    /// <summary>How many regions are expected to.</summary>
    public double? RegionsOver { get; init; }
}

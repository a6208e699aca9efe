using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Hospitals;

/// <summary>
/// How each region's beds, admissions and cases follow from its infections. Each is fitted when first asked for.
/// </summary>
internal sealed class Loads
{
    /// <summary>Beyond the weeks of a plan, no load is followed for longer.</summary>
    public const int LongestWatch = 5 * Week.Days;

    private readonly Lazy<HospitalLink?> occupancy;
    private readonly Lazy<HospitalLink?> admissions;
    private readonly Lazy<Load?[]> cases;
    private readonly bool countsAdmissions;
    private readonly Load?[] none;

    public Loads(Estimate estimate, int weeks)
    {
        var days = (Week.Days * weeks) + LongestWatch;
        occupancy = new(() => HospitalLink.Fit(estimate, CeilingMeasure.Occupancy, days));
        admissions = new(() => HospitalLink.Fit(estimate, CeilingMeasure.Admissions, days));
        cases = new(() => CaseLoad.All(estimate, days));
        countsAdmissions = estimate.Model.Signal == Signal.Admissions;
        none = new Load?[estimate.Today.Infected.Length];
    }

    /// <summary>Null unless the feed gives recent occupancy for some region.</summary>
    public HospitalLink? Occupancy => occupancy.Value;

    /// <summary>Null unless the feed gives recent admissions for some region.</summary>
    public HospitalLink? Admissions => admissions.Value;

    /// <summary>Those that there are.</summary>
    public IEnumerable<HospitalLink> Links => new[] { Occupancy, Admissions }.OfType<HospitalLink>();

    /// <summary>Whether admissions are known only as what it takes to fill the beds.</summary>
    public bool InfersAdmissions => Admissions is null && !countsAdmissions && Occupancy is not null;

    /// <summary>By region. Null for one without recent reports of it.</summary>
    public IReadOnlyList<Load?> Of(CeilingMeasure measure) =>
        measure switch
        {
            CeilingMeasure.Occupancy => Occupancy?.Regions ?? none,
            CeilingMeasure.Admissions => Admissions?.Regions ?? (countsAdmissions ? cases.Value : none),
            _ => cases.Value,
        };

    /// <summary>A week's admissions, as reported or else as the beds imply them.</summary>
    public IReadOnlyList<Load?> AnyAdmissions() => InfersAdmissions ? Occupancy!.Inflow : Of(CeilingMeasure.Admissions);
}

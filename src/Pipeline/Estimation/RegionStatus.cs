namespace EpiNet.Pipeline.Estimation;

/// <summary>What a region's estimate rests on.</summary>
internal enum RegionStatus
{
    /// <summary>Its own reports, up to the as-of date.</summary>
    Ok,

    /// <summary>The model, since its last report.</summary>
    Late,

    /// <summary>Mostly the other regions' reports.</summary>
    FewCases,

    /// <summary>Its reports of some weeks ago, since the latest give an implausible R.</summary>
    Doubted,
}

using System.Numerics;

namespace EpiNet.Pipeline.Fitting;

/// <summary>One region, as a pass of the filter goes.</summary>
internal sealed class RegionTrack(Belief belief)
{
    public Belief Belief => belief;

    /// <summary>Its first report sets its level, and says nothing of the others.</summary>
    public bool HasReported { get; set; }

    /// <summary>Of the report that is being gathered, so far.</summary>
    public double Expected { get; set; }

    /// <summary>Expected on an ordinary day.</summary>
    public double Cases { get; set; }

    /// <summary>The variance of its last report over the mean.</summary>
    public double Dispersion { get; set; } = 1;

    /// <summary>Its part in what is common. The regions' add up to 1.</summary>
    public double Weight { get; set; }

    public double Reproduction { get; set; }

    /// <summary>The share of its infections that come from within it.</summary>
    public float LocalShare { get; set; }

    /// <summary>The share of its infected who were infected today.</summary>
    public float Turnover { get; set; }

    /// <summary>How the logarithm of its last report depends on the parts of its belief.</summary>
    public Vector4 Loading { get; set; }
}

using System.Numerics;
using EpiNet.Pipeline.Inference;

namespace EpiNet.Pipeline.Fitting;

/// <summary>One region, as a pass of the filter goes.</summary>
internal sealed class RegionTrack(Belief belief)
{
    /// <summary>However many cases a day has, its logarithm has at least this standard deviation.</summary>
    private const double LeastNoise = 0.01;

    /// <summary>
    /// Chance in who infects whom moves the level. This is its variance, as a share of that of counting the cases.
    /// </summary>
    private const double Branching = 0.35;

    /// <summary>A region's part in what is common stops growing at about one over this many cases a day.</summary>
    private const double RegionalVariance = 0.002;

    private const double LeastWeight = 1e-12;

    public Belief Belief => belief;

    /// <summary>Its first report sets its level, and says nothing of the others.</summary>
    public bool HasReported { get; set; }

    /// <summary>Of the report that is being gathered, so far.</summary>
    public double Expected { get; set; }

    /// <summary>Expected on an ordinary day.</summary>
    public double Cases { get; private set; }

    /// <summary>The variance of its last report over the mean.</summary>
    public double Dispersion { get; private set; } = 1;

    /// <summary>Its part in what is common. The regions' add up to 1.</summary>
    public double Weight { get; set; }

    public double Reproduction { get; private set; }

    /// <summary>The share of its infections that come from within it.</summary>
    public float LocalShare { get; set; }

    /// <summary>The share of its infected who were infected today.</summary>
    public float Turnover { get; private set; }

    /// <summary>How the logarithm of its last report depends on the parts of its belief.</summary>
    public Vector4 Loading { get; private set; }

    /// <summary>From 0 to 1: how well its own reports tell its R.</summary>
    public double Known => HasReported ? 1 - Math.Min(1, belief.Covariance.M22 / Priors.OwnVariance) : 0;

    /// <summary>How much of an error in its level stays for a day. Infections from other regions wash it out.</summary>
    public float LevelKept => 1 - (Turnover * (1 - LocalShare));

    /// <summary>What chance adds to the variance of its level in a day.</summary>
    public float ChanceVariance => (float)(Branching * Turnover * Turnover / (Cases + 0.1));

    public void SpreadAt(double reproduction, double generationDays)
    {
        Reproduction = Math.Clamp(reproduction, 0.2, 5);
        Turnover = (float)(Reproduction / (generationDays + Reproduction - 1));
    }

    /// <summary>Returns its weight, before the regions' are scaled to add up to 1.</summary>
    public double Weigh(double cases)
    {
        Cases = cases;
        Weight = Math.Max(LeastWeight, cases / (Dispersion + (RegionalVariance * cases)));
        return Weight;
    }

    /// <summary>Works out how a report that ends today depends on the belief.</summary>
    /// <param name="report">The report.</param>
    /// <param name="found">The share of cases that the day's tests can find.</param>
    /// <param name="sameDayResponse">The filter's.</param>
    /// <param name="commonBacklog">That of all regions.</param>
    public void Prepare(Report report, float found, double sameDayResponse, double commonBacklog)
    {
        // A sum shows the level as it was in the middle of its days.
        var response = sameDayResponse - (Turnover * (report.Days - 1) / 2.0);
        Loading = new Vector4(found * LocalShare, found * (float)response, 0, 1f / MathF.Sqrt(report.Days));
        Expected *= Math.Exp(Loading.W * (commonBacklog + belief.Backlog));
        Dispersion =
            report.Dispersion
            + (LeastNoise * LeastNoise * Expected / report.Days)
            + (report.ExtraVariance / (Expected + 1));
    }
}

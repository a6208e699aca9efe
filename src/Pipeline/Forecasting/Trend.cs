using EpiNet.Pipeline.Fitting;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>Each region's R on the days after an origin, as one outlook sees it.</summary>
internal sealed class Trend
{
    /// <summary>
    /// With few cases in the whole network a short memory is noise, and falls back on this half-life, and that on an R
    /// of 1.
    /// </summary>
    private const double LongHalfLife = 7;
    private const double ShortMemoryCases = 20;
    private const double LongMemoryCases = 60;

    /// <summary>
    /// No region moves the common R as if its own were beyond this factor from the plain ratio of all cases.
    /// </summary>
    private const double MostRatio = 3;

    /// <summary>
    /// A region further than this from the others in log incidence is apart for a reason, and converges no faster.
    /// </summary>
    private const double MostGap = 1.5;

    private readonly Outlook outlook;
    private readonly double common;
    private readonly double[] difference;
    private readonly double[] gap;

    public Trend(Outlook outlook, LatestReports reports)
    {
        this.outlook = outlook;
        var slow = Common(reports.Recent(LongHalfLife), reports, fallback: 0, LongMemoryCases);
        common = Common(reports.Recent(outlook.CommonHalfLife), reports, slow, ShortMemoryCases);
        var own = reports.Recent(outlook.OwnHalfLife);
        var level = Math.Exp(Common(own, reports, slow, ShortMemoryCases));
        difference =
        [
            .. own.Select(
                (region, i) =>
                    Math.Log(
                        (region.Observed + (outlook.PoolingCases * reports.Dispersion[i]))
                            / ((region.Expected * level) + (outlook.PoolingCases * reports.Dispersion[i]))
                    )
            ),
        ];

        // One case more keeps an empty region's logarithm finite.
        double[] incidence =
        [
            .. reports.State.Infected.Select(
                (share, i) => Math.Log(((share / reports.SharePerCase[i]) + 1) / reports.Populations[i])
            ),
        ];
        var weight = own.Sum(region => Math.Sqrt(region.Expected));
        var typical = own.Select((region, i) => Math.Sqrt(region.Expected) * incidence[i]).Sum() / weight;
        gap = [.. incidence.Select(value => weight > 0 ? Math.Clamp(value - typical, -MostGap, MostGap) : 0)];
    }

    /// <summary>
    /// What to multiply each region's rates by, on top of the multiplier that makes its R 1 at the origin.
    /// </summary>
    /// <param name="ahead">Days since the origin.</param>
    /// <param name="byMeasures">
    /// By region: the logarithm of what measures have multiplied its R by since. That fades with the rest of the trend.
    /// </param>
    public double[] Multipliers(int ahead, double[] byMeasures)
    {
        var growth = Math.Pow(outlook.GrowthKept, ahead);
        var decline = Math.Pow(outlook.DeclineKept, ahead);
        var own = Math.Pow(outlook.DifferenceKept, ahead);
        var multipliers = new double[difference.Length];
        for (var i = 0; i < multipliers.Length; i++)
        {
            var shared = common + byMeasures[i];
            multipliers[i] = Math.Exp(
                (shared * (shared > 0 ? growth : decline))
                    - byMeasures[i]
                    + double.Lerp(-outlook.Convergence * gap[i], difference[i], own)
            );
        }

        return multipliers;
    }

    /// <summary>
    /// The logarithm of the regions' mean R. They weigh by the root of their cases, so that no one region's reporting
    /// decides it.
    /// </summary>
    private static double Common(Evidence[] recent, LatestReports reports, double fallback, double fallbackCases)
    {
        var plain = (recent.Sum(region => region.Observed) + 0.5) / (recent.Sum(region => region.Expected) + 0.5);
        double sum = 0;
        double weight = 0;
        double cases = 0;
        foreach (var (i, (observed, expected)) in recent.Index())
        {
            sum +=
                Math.Sqrt(expected)
                * Math.Clamp((observed + plain) / (expected + 1), plain / MostRatio, plain * MostRatio);
            weight = weight + Math.Sqrt(expected);
            cases = cases + (expected / reports.Dispersion[i]);
        }

        return weight > 0 ? double.Lerp(fallback, Math.Log(sum / weight), cases / (cases + fallbackCases)) : fallback;
    }
}

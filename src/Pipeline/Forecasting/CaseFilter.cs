using System.Numerics.Tensors;
using EpiNet.Pipeline.Fitting;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// Follows one region's reports day by day, and says what a fully reported day without counting noise would have shown.
/// </summary>
/// <param name="days">How many will be added.</param>
/// <param name="dispersion">The variance of a day's cases over their mean.</param>
internal sealed class CaseFilter(int days, double dispersion)
{
    /// <summary>
    /// The running R is from the days before, whose weight falls by this ratio a day, and from this many cases at an R
    /// of 1.
    /// </summary>
    private const double Memory = 0.85;
    private const double PriorCases = 30;

    /// <summary>At this many independent cases a day, a report and the model's expectation count the same.</summary>
    private const double EvenCases = 2;

    private readonly double[] observed = new double[days];
    private readonly double[] expected = new double[days];
    private Evidence recent;
    private int added;

    public int Days => days;

    /// <param name="cases">As reported.</param>
    /// <param name="share">How fully the day was reported: 1 is an ordinary day, 0 no report.</param>
    /// <param name="atUnitReproduction">The cases of an ordinary day if R were 1.</param>
    public double Add(double cases, double share, double atUnitReproduction)
    {
        var foreseen = atUnitReproduction * (recent.Observed + PriorCases) / (recent.Expected + PriorCases);
        var reported = share >= 1 ? cases / share : cases + ((1 - share) * foreseen);
        observed[added] = cases;
        expected[added++] = share * atUnitReproduction;
        var kept = share > 0 ? Memory : 1;
        recent = new Evidence(
            (kept * recent.Observed) + cases,
            (kept * recent.Expected) + (share * atUnitReproduction)
        );
        var daily = (1 - Memory) * (recent.Observed + 1);
        return double.Lerp(foreseen, reported, daily / (daily + (EvenCases * dispersion)));
    }

    /// <summary>The cases, and those expected at an R of 1, with a weight for each day.</summary>
    public Evidence Weigh(double[] weights) =>
        new(TensorPrimitives.Dot<double>(observed, weights), TensorPrimitives.Dot<double>(expected, weights));
}

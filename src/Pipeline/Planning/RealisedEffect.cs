using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Fitting;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// What the measures in a region did, beside what they were declared to do: its transmission in the last two weeks of
/// data over its transmission in the last two weeks without measures. Anything else that changed in between is counted
/// too.
/// </summary>
/// <param name="Declared">The applied factors, averaged over the region's contacts and those last two weeks.</param>
/// <param name="Realised">The ratio that the data show.</param>
/// <param name="Interval">Of <paramref name="Realised"/>.</param>
internal sealed record RealisedEffect(double Declared, double Realised, Interval Interval)
{
    private const int Days = 14;
    private const int OldestBaselineDays = 120;
    private const double Unrestricted = 0.99;

    /// <summary>A ratio less certain than this, in its logarithm, tells nothing.</summary>
    private const double LargestDeviation = 0.2;

    /// <summary>
    /// By region. Null without two weeks of data both under measures and before them, or with too few cases.
    /// </summary>
    public static RealisedEffect?[] Of(Estimate estimate, ModelSettings model)
    {
        var rates = estimate.Fitted.Rates;
        var history = estimate.History;
        var effects = new RealisedEffect?[rates.Links.RegionCount];
        var last = history.Trajectory.Days - 1;
        if (estimate.Applied.Rows.Count == 0)
        {
            return effects;
        }

        // A smoothed day reaches this far each way, and is clean only if all of it is on one side of the change.
        var reach = model.SmoothingDays / 2;
        var first = Math.Max(0, last - OldestBaselineDays);
        double[][] declared =
        [
            .. estimate
                .Applied.InForce(rates, history.Trajectory.FirstDay.AddDays(first), last - first + 1)
                .Select(day =>
                    effects
                        .Select((_, i) => rates.TotalInto(i) > 0 ? day.TotalInto(i) / rates.TotalInto(i) : 1)
                        .ToArray()
                ),
        ];
        var regressors = Transmission.RegressorsFor(
            history,
            rates.Links,
            AppliedMeasures.None(rates.Links),
            last + 1,
            model
        );
        Evidence[] Through(int day) =>
            Transmission.Against(rates.Contact, history, regressors, day, Days, double.PositiveInfinity, model);

        var recent = Through(last);
        foreach (
            var group in Enumerable.Range(0, effects.Length).GroupBy(Baseline).Where(group => group.Key is not null)
        )
        {
            var before = Through(group.Key!.Value);
            foreach (var i in group.Where(i => history.Incidence[i].LastKnownDay == last))
            {
                var deviation = Math.Sqrt((1 / recent[i].Observed) + (1 / before[i].Observed));
                var ratio = recent[i].Observed / recent[i].Expected / (before[i].Observed / before[i].Expected);
                effects[i] =
                    deviation <= LargestDeviation
                        ? new(declared[^Days..].Average(day => day[i]), ratio, Interval.LogNormal(ratio, deviation))
                        : null;
            }
        }

        return effects;

        int? Baseline(int i)
        {
            var free = Array.FindLastIndex(declared, day => day[i] >= Unrestricted);
            var clean =
                free >= Days + (2 * reach)
                && declared[(free - Days - (2 * reach))..free].All(day => day[i] >= Unrestricted);
            return clean && first + free <= last - Days - reach ? first + free - reach : null;
        }
    }
}

using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Model;

/// <summary>What forecasts are judged against: cumulative confirmed cases on consecutive days.</summary>
/// <param name="FirstDay">Of every region's series.</param>
/// <param name="Totals">By region and day. NaN where unknown.</param>
internal sealed record CaseTruth(DateOnly FirstDay, IReadOnlyList<double[]> Totals)
{
    public DateOnly LastDay => FirstDay.AddDays(Totals[0].Length - 1);

    /// <summary>
    /// From repaired counts, for where the published ones are not at hand. An unknown day is taken to be like those
    /// beside it.
    /// </summary>
    public static CaseTruth Of(Observations observations) =>
        new(
            observations.FirstDay,
            [
                .. observations.Regions.Select(counts =>
                {
                    var totals = counts.Confirmed.ToArray();
                    var total = 0.0;
                    Series.Interpolate(totals);
                    for (int day = 0, last = counts.LastKnownDay; day <= last; day++)
                    {
                        totals[day] = total += double.IsNaN(totals[day]) ? 0 : totals[day];
                    }

                    return totals;
                }),
            ]
        );

    /// <summary>
    /// The change over the seven days up to <paramref name="end"/>, cut at zero, or NaN. A null region is the sum of
    /// all.
    /// </summary>
    public double WeekTo(int? region, DateOnly end)
    {
        var day = end.DayNumber - FirstDay.DayNumber;
        return day < Week.Days || end > LastDay ? double.NaN
            : region is { } i ? Change(Totals[i])
            : Totals.Sum(Change);

        double Change(double[] totals) => Math.Max(0, totals[day] - totals[day - Week.Days]);
    }
}

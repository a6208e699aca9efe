using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Cumulative cases as they were published. No repair touches them, so no model is judged against its own view of the
/// data.
/// </summary>
internal static class PublishedCases
{
    /// <summary>
    /// A total stands until the next report, but for less than a week: a longer silence is not a week without cases.
    /// </summary>
    private const int LongestCarry = 6;

    public static CaseTruth Of(Reports confirmed, int regionCount, DateOnly first, DateOnly last)
    {
        var published = new Published(confirmed, Measure.Confirmed, first, last);
        return new CaseTruth(
            first,
            [
                .. Enumerable
                    .Range(0, regionCount)
                    .Select(region =>
                    {
                        var series = published.Values(region, "", []);
                        return Totals(series.Values, confirmed.Kind);
                    }),
            ]
        );
    }

    private static double[] Totals(double[] published, CountKind kind)
    {
        var totals = Series.Unknown(published.Length);
        var lastReport = Array.FindLastIndex(published, double.IsFinite);
        var total = 0.0;
        var reportedOn = -1;
        for (var day = 0; day < totals.Length && (lastReport < 0 || day <= lastReport); day++)
        {
            if (double.IsFinite(published[day]))
            {
                total = kind == CountKind.Daily ? total + published[day] : published[day];
                reportedOn = day;
            }

            // Until a region first appears it has had no cases.
            totals[day] = reportedOn < 0 || day - reportedOn <= LongestCarry ? total : double.NaN;
        }

        return totals;
    }
}

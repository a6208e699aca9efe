using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Inference;

/// <summary>One count as it was published: a day's, or the sum of several days up to one.</summary>
/// <param name="Cases">So far, less the false positives.</param>
/// <param name="Days">How many it covers. 0 where no report ends on the day.</param>
/// <param name="Dispersion">The variance of such a count over its mean.</param>
/// <param name="ExtraVariance">Beyond that, in cases squared.</param>
internal readonly record struct Report(float Cases, int Days, float Dispersion, float ExtraVariance);

/// <summary>What one region's reports show of its infections, by day of report.</summary>
/// <param name="Reports">Each on its last day.</param>
/// <param name="Exposure">
/// The cases that the day would report if everyone had been newly infected. 0 on an unknown day.
/// </param>
/// <param name="UsualExposure">The same for an ordinary day with that time's testing, reported in full.</param>
/// <param name="FalsePositives">On such a day.</param>
/// <param name="Saturation">The odds of a positive test for each unit of new infections. 0 without tests.</param>
internal sealed record RegionReports(
    Report[] Reports,
    double[] Exposure,
    double[] UsualExposure,
    double[] FalsePositives,
    double[] Saturation
)
{
    /// <summary>Nearer to 1, the odds of a positive test say nothing.</summary>
    private const double MostPositivity = 0.9;

    /// <summary>
    /// Of the cases that the exposure gives, the share that the day's tests can find. It falls as positivity rises.
    /// </summary>
    public double Found(double newInfections, int day) => 1 / (1 + (newInfections * Saturation[day]));

    /// <summary>The cases of an ordinary day, with the testing of the given one.</summary>
    public double UsualCases(double newInfections, int day) =>
        (newInfections * UsualExposure[day] * Found(newInfections, day)) + FalsePositives[day];

    public static RegionReports[] All(
        Observations observations,
        IReadOnlyList<Incidence> incidence,
        ReportingCalendar calendar,
        int smoothingLag
    )
    {
        var regions = new RegionReports[incidence.Count];
        Parallel.For(0, regions.Length, i => regions[i] = Of(observations, i, incidence[i], calendar, smoothingLag));
        return regions;
    }

    /// <summary>That of the last report up to a day.</summary>
    public double DispersionOn(int day) =>
        Array.FindLastIndex(Reports, day, report => report.Days > 0) is >= 0 and var last
            ? Reports[last].Dispersion
            : 1;

    private static RegionReports Of(
        Observations observations,
        int region,
        Incidence incidence,
        ReportingCalendar calendar,
        int smoothingLag
    )
    {
        var counts = observations.Regions[region];
        var days = observations.Days;
        var dispersion = Overdispersion.Of(counts, observations.Period);
        var series = new RegionReports(
            new Report[days],
            new double[days],
            new double[days],
            new double[days],
            new double[days]
        );
        var cases = 0.0;
        var falsePositives = 0.0;
        var covered = 0;
        for (var day = 0; day < days; day++)
        {
            // The smoothed tests whose window ends on this day, so that no day depends on later ones.
            var smoothed = Math.Max(0, day - smoothingLag);
            var tests = incidence.Tests[smoothed];
            var positivity = tests > 0 ? Math.Min(MostPositivity, incidence.Cases[smoothed] / tests) : 0;
            series.UsualExposure[day] = 1 / (incidence.SharePerCase[smoothed] * (1 - positivity));
            series.Saturation[day] =
                positivity > 0 ? series.UsualExposure[day] * positivity / incidence.Cases[smoothed] : 0;
            series.FalsePositives[day] = incidence.FalsePositives[smoothed];
            if (double.IsNaN(counts.Confirmed[day]))
            {
                continue;
            }

            var reportedShare = counts.ReportedShare?[day] ?? 1;
            var share = reportedShare * calendar.Share(region, day);
            series.Exposure[day] = share * series.UsualExposure[day];
            cases += reportedShare * counts.Confirmed[day];
            falsePositives += share * series.FalsePositives[day];
            covered++;

            var endsReport =
                counts.DaysInReport?[day] != 0 || day == days - 1 || double.IsNaN(counts.Confirmed[day + 1]);
            if (endsReport)
            {
                var extra =
                    (dispersion[day] * falsePositives)
                    + (reportedShare * reportedShare * (counts.ReportVariance?[day] ?? 0));
                series.Reports[day] = new Report(
                    (float)Math.Max(0, cases - falsePositives),
                    covered,
                    (float)dispersion[day],
                    (float)extra
                );
                cases = 0;
                falsePositives = 0;
                covered = 0;
            }
        }

        return series;
    }
}

using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Inference;

/// <summary>
/// Every region's reports. They are stored by day, which is the order in which the filter reads them.
/// </summary>
internal sealed class ReportTable
{
    /// <summary>Nearer to 1, the odds of a positive test say nothing.</summary>
    private const double MostPositivity = 0.9;

    private readonly ReportEntry[][] byDay;

    public ReportTable(
        Observations observations,
        IReadOnlyList<Incidence> incidence,
        ReportingCalendar calendar,
        int smoothingLag
    )
    {
        byDay = new ReportEntry[observations.Days][];
        for (var day = 0; day < byDay.Length; day++)
        {
            byDay[day] = new ReportEntry[incidence.Count];
        }

        Parallel.For(0, incidence.Count, i => Fill(observations, i, incidence[i], calendar, smoothingLag));
    }

    /// <summary>By region.</summary>
    public ReadOnlySpan<ReportEntry> On(int day) => byDay[day];

    /// <summary>The first that a region reports on, or -1.</summary>
    public int FirstDay(int region) => Array.FindIndex(byDay, regions => regions[region].Exposure > 0);

    /// <summary>That of a region's last report up to a day.</summary>
    public double Dispersion(int region, int day) =>
        Array.FindLastIndex(byDay, day, regions => regions[region].Report.Days > 0) is >= 0 and var last
            ? byDay[last][region].Report.Dispersion
            : 1;

    private static ReportEntry Ordinary(Incidence incidence, int day)
    {
        var tests = incidence.Tests?[day] ?? 0;
        var positivity = tests > 0 ? Math.Min(MostPositivity, incidence.Cases[day] / tests) : 0;
        var exposure = 1 / (incidence.SharePerCase[day] * (1 - positivity));
        var saturation = positivity > 0 ? exposure * positivity / incidence.Cases[day] : 0;
        return new ReportEntry((float)exposure, (float)incidence.FalsePositives[day], (float)saturation);
    }

    private void Fill(
        Observations observations,
        int region,
        Incidence incidence,
        ReportingCalendar calendar,
        int smoothingLag
    )
    {
        var counts = observations.Regions[region];
        var dispersion = Overdispersion.Of(counts, observations.Period);
        var cases = 0.0;
        var falsePositives = 0.0;
        var covered = 0;
        for (var day = 0; day < byDay.Length; day++)
        {
            ref var today = ref byDay[day][region];

            // The smoothed tests whose window ends on this day, so that no day depends on later ones.
            today = Ordinary(incidence, Math.Max(0, day - smoothingLag));
            if (double.IsNaN(counts.Confirmed[day]))
            {
                continue;
            }

            var reportedShare = counts.ReportedShare?[day] ?? 1;
            var share = reportedShare * calendar.Share(region, day);
            today = today with { Exposure = (float)(share * today.UsualExposure) };
            cases += reportedShare * counts.Confirmed[day];
            falsePositives += share * today.FalsePositives;
            covered++;

            var endsReport =
                counts.DaysInReport?[day] != 0 || day == byDay.Length - 1 || double.IsNaN(counts.Confirmed[day + 1]);
            if (endsReport)
            {
                var extra =
                    (dispersion[day] * falsePositives)
                    + (reportedShare * reportedShare * (counts.ReportVariance?[day] ?? 0));
                var found = (float)Math.Max(0, cases - falsePositives);
                today = today with { Report = new Report(found, covered, (float)dispersion[day], (float)extra) };
                cases = 0;
                falsePositives = 0;
                covered = 0;
            }
        }
    }
}

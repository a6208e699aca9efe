using EpiNet.Ingest.Feeds;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>From published values to observations, recording every change.</summary>
internal static class FeedRepair
{
    public static RegionCounts Region(IReadOnlyDictionary<Measure, Reports> measures, int index, string id, DateOnly first, int days, List<Finding> findings)
    {
        var (tests, confirmed) = (Daily(Measure.Tests).Daily, Daily(Measure.Confirmed));
        var (recovered, deaths) = (Daily(Measure.Recovered), Daily(Measure.Deaths));

        // Until a region first appears in the feed it has had no cases, unless it appears with a total to its name.
        var appears = Array.FindIndex(confirmed.Daily, double.IsFinite);
        if (confirmed.Earlier == 0)
        {
            confirmed.Daily.AsSpan(0, appears < 0 ? days : appears).Clear();
        }

        if (appears < 0)
        {
            findings.Add(new Finding(null, id, Measure.Confirmed, "not in the feed", "taken to have had no cases"));
        }

        for (var day = 0; day < days; day++)
        {
            if (confirmed.Daily[day] > tests[day])
            {
                findings.Add(new Finding(
                    first.AddDays(day), id, Measure.Tests, $"{confirmed.Daily[day]:0.##} cases in {tests[day]:0.##} tests", "that day's tests treated as unknown"));
                tests[day] = double.NaN;
            }
        }

        double[] removed = [.. recovered.Daily.Select((count, day) => count + (double.IsNaN(deaths.Daily[day]) ? 0 : deaths.Daily[day]))];
        return new RegionCounts(tests, confirmed.Daily, removed, confirmed.Earlier, recovered.Earlier + deaths.Earlier)
        {
            HighRiskTests = measures.ContainsKey(Measure.HighRiskTests) ? Daily(Measure.HighRiskTests).Daily : null,
            HighRiskConfirmed = measures.ContainsKey(Measure.HighRiskConfirmed) ? Daily(Measure.HighRiskConfirmed).Daily : null,
        };

        (double[] Daily, double Earlier) Daily(Measure measure) => measures.TryGetValue(measure, out var reports)
            ? new SeriesRepair((day, text, action) => findings.Add(new Finding(first.AddDays(day), id, measure, text, action)))
                .ToDaily(reports.Series(index, first, days), reports.Kind, measure)
            : (Series.Unknown(days), 0);
    }
}

using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Inference;

/// <summary>What one region's reports say about its new infections, by day of report, up to the last full smoothing window.</summary>
/// <param name="Cases">Smoothed cases a day. Unknown after the region stopped reporting.</param>
/// <param name="SharePerCase">The share of the population that one case stands for.</param>
/// <param name="Dispersion">The variance of a day's count over its mean, at least 1.</param>
/// <param name="FromTests">Whether the last day's <paramref name="SharePerCase"/> comes from that day's tests.</param>
/// <param name="EverTested">Whether any day's does.</param>
internal sealed record Incidence(double[] Cases, double[] SharePerCase, double[] Dispersion, bool FromTests, bool EverTested)
{
    /// <summary>The Jeffreys prior's half a case: no case seen does not prove that there was none.</summary>
    public const double PriorCases = 0.5;

    public int LastKnownDay => Array.FindLastIndex(Cases, double.IsFinite);

    public double NewInfections(int day) => Cases[day] * SharePerCase[day];

    public static Incidence Estimate(RegionCounts counts, double population, ModelSettings model)
    {
        var days = counts.Confirmed.Length - model.SmoothingLag;
        var (cases, sharePerCase) = (Series.Unknown(days), Series.Unknown(days));
        var (testedCases, tests) = DaysWithBoth(counts);
        var lastFull = counts.LastKnownDay - model.SmoothingLag;
        for (var day = 0; day <= lastFull; day++)
        {
            var (first, last) = (day + model.SmoothingLag - model.SmoothingDays + 1, day + model.SmoothingLag);
            cases[day] = Series.Window(counts.Confirmed, first, last).Mean;
            var (testsADay, known) = Series.Window(tests, first, last);
            var casesADay = Series.Window(testedCases, first, last).Mean;
            if (2 * known > model.SmoothingDays && testsADay > 0 && casesADay <= model.MaxPositivity * testsADay)
            {
                sharePerCase[day] = model.TestingBias.SharePerCase(casesADay, testsADay, population);
            }
        }

        Series.Interpolate(cases);
        cases.AsSpan(0, Math.Max(0, Array.FindIndex(cases, double.IsFinite))).Clear();
        var lastTrusted = Array.FindLastIndex(sharePerCase, double.IsFinite);
        Carry(sharePerCase, lastTrusted, 1 / (population * model.Ascertainment));
        var dispersion = Overdispersion.Estimate(counts.Confirmed, days, model.SmoothingLag);
        return new Incidence(cases, sharePerCase, dispersion, FromTests: lastTrusted >= 0 && lastTrusted == lastFull, EverTested: lastTrusted >= 0);
    }

    /// <summary>Days without usable tests take the ratio of the trusted days beside them, so that no switch looks like a jump.</summary>
    private static void Carry(double[] sharePerCase, int lastTrusted, double assumed)
    {
        if (lastTrusted < 0)
        {
            Array.Fill(sharePerCase, assumed);
            return;
        }

        var firstTrusted = Array.FindIndex(sharePerCase, double.IsFinite);
        sharePerCase.AsSpan(0, firstTrusted).Fill(sharePerCase[firstTrusted]);
        sharePerCase.AsSpan(lastTrusted).Fill(sharePerCase[lastTrusted]);
        Series.Interpolate(sharePerCase);
    }

    private static (double[] Cases, double[] Tests) DaysWithBoth(RegionCounts counts)
    {
        var (cases, tests) = (Series.Unknown(counts.Tests.Length), Series.Unknown(counts.Tests.Length));
        for (var day = 0; day < tests.Length; day++)
        {
            if (!double.IsNaN(counts.Tests[day] + counts.Confirmed[day]))
            {
                (cases[day], tests[day]) = (counts.Confirmed[day], counts.Tests[day]);
            }
        }

        return (cases, tests);
    }
}

using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Inference;

/// <summary>How much noisier than Poisson counts a region's days are. 1 is as noisy.</summary>
/// <param name="OfCases">By day: the variance of the reported count over its mean, at least 1.</param>
/// <param name="OfInfections">By day: the same for the infections inferred from it, in units of one case.</param>
internal sealed record CountNoise(double[] OfCases, double[] OfInfections)
{
    private const int MemoryDays = 28;

    /// <summary>Two standard errors of a variance from that many days, relative to it.</summary>
    private const double ChanceExcess = 0.7;

    /// <summary>Nearer to 1, the odds have no useful variance.</summary>
    private const double MostPositivity = 0.9;

    /// <param name="reported">The daily counts.</param>
    /// <param name="cases">Smoothed, less the false positives.</param>
    /// <param name="falsePositives">A day.</param>
    /// <param name="positivity">0 where tests are not used.</param>
    /// <param name="model">For the smoothing.</param>
    public static CountNoise Estimate(
        double[] reported,
        double[] cases,
        double[] falsePositives,
        double[] positivity,
        ModelSettings model
    )
    {
        var ofCases = Overdispersion(reported, cases.Length, model.SmoothingLag);
        var ofInfections = new double[cases.Length];
        for (var day = 0; day < cases.Length; day++)
        {
            // A binomial count has 1 - p of a Poisson count's variance, and the odds magnify its error by 1 / (1 - p).
            // False positives add noise and no signal.
            var negative = 1 - Math.Min(MostPositivity, positivity[day]);
            var signal = Math.Max(
                double.IsNaN(cases[day]) ? 0 : cases[day],
                Math.Sqrt(falsePositives[day] / model.SmoothingDays)
            );
            var variance = negative * Beyond(ofCases[day] / negative);
            ofInfections[day] =
                variance / (negative * negative) * (falsePositives[day] > 0 ? 1 + (falsePositives[day] / signal) : 1);
            ofCases[day] = Math.Max(1, ofCases[day]);
        }

        return new CountNoise(ofCases, ofInfections);
    }

    /// <summary>The share of a day's variance that counting does not explain.</summary>
    public double ExcessShare(int day) => 1 - (1 / Beyond(OfCases[day]));

    /// <summary>Four weeks measure a variance only roughly, so an excess near that error counts for little.</summary>
    private static double Beyond(double ratio)
    {
        var excess = Math.Max(0, ratio - 1);
        return excess > 0 ? 1 + (excess / (1 + (ChanceExcess * ChanceExcess / (excess * excess)))) : 1;
    }

    /// <summary>
    /// By day, from the four weeks up to <paramref name="lead"/> days later. Each count is compared with the same
    /// weekday a week before, scaled by the trend between the two weeks, so neither the weekly rhythm nor growth counts
    /// as noise.
    /// </summary>
    private static double[] Overdispersion(double[] counts, int days, int lead)
    {
        var squares = new double[counts.Length + 1];
        var terms = new int[counts.Length + 1];
        for (var day = 0; day < counts.Length; day++)
        {
            var square = day >= 13 ? SquaredSurprise(counts, day) : double.NaN;
            if (double.IsFinite(square))
            {
                squares[day + 1] = squares[day] + square;
                terms[day + 1] = terms[day] + 1;
            }
            else
            {
                squares[day + 1] = squares[day];
                terms[day + 1] = terms[day];
            }
        }

        var dispersion = new double[days];
        for (var day = 0; day < days; day++)
        {
            var end = day + lead + 1;
            var start = Math.Max(0, end - MemoryDays);
            dispersion[day] =
                terms[end] > terms[start] ? (squares[end] - squares[start]) / (terms[end] - terms[start]) : 0;
        }

        return dispersion;
    }

    /// <summary>
    /// Pearson's statistic for how a pair of counts splits between two weeks. Its mean is 1 for Poisson counts.
    /// </summary>
    private static double SquaredSurprise(double[] counts, int day)
    {
        double thisWeek = 0;
        double lastWeek = 0;
        for (var back = 0; back < 7; back++)
        {
            thisWeek = thisWeek + counts[day - back];
            lastWeek = lastWeek + counts[day - 7 - back];
        }

        var pair = counts[day] + counts[day - 7];
        var share = thisWeek / (thisWeek + lastWeek);
        var surprise = counts[day] - (pair * share);
        return surprise * surprise / (pair * share * (1 - share) * (1 - (pair / (thisWeek + lastWeek))));
    }
}

using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Nowcasting;

/// <summary>One region's counts in one version, and what they are expected to become. All are by lag.</summary>
/// <param name="Reported">NaN where no report ends.</param>
/// <param name="Share">Of its final value, what a count of that age has. Above 1 where counts are revised down.</param>
/// <param name="Final">NaN where no report ends.</param>
internal sealed record Completion(double[] Reported, double[] Share, double[] Final)
{
    /// <summary>The gain of all regions together is worth this many of a region's own cases.</summary>
    private const double PooledCases = 300;

    /// <summary>
    /// What the two weeks before lead one to expect of a report is worth this many of its own cases. It decides only
    /// where next to nothing is in yet.
    /// </summary>
    private const double TrendCases = 10;

    /// <summary>Added to both of those weeks, so that a few cases make no trend.</summary>
    private const double SteadyCases = 5;

    /// <summary>No count is expected to lose more than this share in a week.</summary>
    private const double MostLoss = 0.9;

    /// <summary>By region: the chain ladder, in steps of a week.</summary>
    public static Completion[] Of(IReadOnlyList<double[]> reported, IReadOnlyList<GainSums> sums)
    {
        var pooled = GainSums.Empty();
        foreach (var region in sums)
        {
            pooled.Add(region, Range.All, weight: 1);
        }

        double[] pooledGain = [.. pooled.Gains.Zip(pooled.Counts, (gains, counts) => gains / Math.Max(1, counts))];
        return [.. reported.Zip(sums, (counts, own) => Completed(counts, Shares(own, pooledGain)))];
    }

    /// <summary>By lag: what the counts are expected to have become after some days.</summary>
    public double[] After(int days) =>
        [.. Final.Select((final, lag) => final * (lag + days < Share.Length ? Share[lag + days] : 1))];

    private static double[] Shares(GainSums own, double[] pooledGain)
    {
        var share = new double[ReportVersions.Lags];
        Array.Fill(share, 1);
        for (var lag = GainSums.Lags - 1; lag >= 0; lag--)
        {
            var gain = (own.Gains[lag] + (PooledCases * pooledGain[lag])) / (own.Counts[lag] + PooledCases);
            share[lag] = share[lag + Week.Days] / (1 + Math.Max(-MostLoss, gain));
        }

        return share;
    }

    private static Completion Completed(double[] reported, double[] share)
    {
        var final = new double[reported.Length];
        for (var lag = final.Length - 1; lag >= 0; lag--)
        {
            // The mean of a Poisson count's rate, under a gamma prior.
            var expected = share[lag] < 1 ? FromTrend(final, lag) : double.NaN;
            var cases = Math.Max(0, reported[lag]);
            var rate =
                expected > 0 ? (cases + TrendCases) / (share[lag] + (TrendCases / expected)) : cases / share[lag];
            final[lag] = reported[lag] + ((1 - share[lag]) * rate);
        }

        return new Completion(reported, share, final);
    }

    /// <summary>The report of a week before, grown as the last week has. NaN if that is not known.</summary>
    private static double FromTrend(double[] final, int lag)
    {
        if (lag + (2 * Week.Days) >= final.Length)
        {
            return double.NaN;
        }

        var (recent, reports) = Series.Window(final, lag + 1, lag + Week.Days);
        var earlier = Series.Window(final, lag + Week.Days + 1, lag + (2 * Week.Days)).Mean;
        var growth = ((reports * recent) + SteadyCases) / ((reports * Math.Max(0, earlier)) + SteadyCases);

        // A day without cases is chance where its week had some.
        return growth * ((TrendCases * recent) + (recent * final[lag + Week.Days])) / (TrendCases + recent);
    }
}

using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>Puts quantiles around the point forecast, as wide as the same model's errors were from earlier origins.</summary>
internal static class Forecaster
{
    private const int PastOrigins = 12;

    /// <summary>Added to counts before taking logarithms.</summary>
    private const double Offset = 1;

    /// <summary>The log error assumed a week ahead until there are past errors, and how many errors that assumption is worth.</summary>
    private const double PriorError = 0.3;
    private const double PriorWeight = 2;

    /// <summary>Log errors have heavy tails: Student's t with four degrees of freedom, whose mean absolute value is 1.</summary>
    private static readonly double[] Scores = [.. CaseForecast.Levels.Select(level => level == 0.5 ? 0 : StudentT.InvCDF(0, 1, 4, level))];

    public static CaseForecast Forecast(Observations observations, Estimate estimate, ModelSettings model)
    {
        var point = new PointForecast(estimate.History, estimate.States, estimate.Fitted.Rates, estimate.Applied, model);
        var (lastDay, regions) = (estimate.History.Trajectory.Days - 1, observations.Regions.Count);
        var origins = Math.Min(PastOrigins, (observations.Days - model.DaysNeeded) / 7);
        var expected = new double[origins + 1][][];
        Parallel.For(0, origins + 1, back => expected[back] = WithTotal(point.From(lastDay - (7 * back))));

        // By weeks back, then region: the week that ended then.
        double[][] seen = [.. Enumerable.Range(0, origins).Select(back => observations.Regions.Select(counts => Week(counts, back)).ToArray())
            .Select(week => (double[])[.. week, week.Sum()])];
        double[][][] quantiles = [.. Enumerable.Range(0, regions + 1).Select(_ => new double[CaseForecast.Weeks][])];
        for (var week = 0; week < CaseForecast.Weeks; week++)
        {
            double[][] errors = [.. Enumerable.Range(0, regions + 1).Select(i => PastErrors(expected, seen, i, week))];
            var prior = PriorError * Math.Pow(week + 1, 0.8);
            var pooled = (errors.Sum(own => own.Sum()) + (PriorWeight * prior)) / (errors.Sum(own => own.Length) + PriorWeight);
            for (var i = 0; i <= regions; i++)
            {
                var median = expected[0][i][week] + Offset;
                var typical = Math.Max((errors[i].Sum() + (PriorWeight * pooled)) / (errors[i].Length + PriorWeight), 0.5 / Math.Sqrt(median));
                quantiles[i][week] = [.. Scores.Select(score => Math.Max(0, (median * Math.Exp(score * typical)) - Offset))];
            }
        }

        return new CaseForecast(observations.LastDay, quantiles[..regions], quantiles[regions]);
    }

    private static double[] PastErrors(double[][][] expected, double[][] seen, int region, int week) =>
        [.. Enumerable.Range(week + 1, Math.Max(0, expected.Length - week - 1))
            .Select(back => Math.Abs(Math.Log((seen[back - week - 1][region] + Offset) / (expected[back][region][week] + Offset))))
            .Where(double.IsFinite)];

    private static double Week(RegionCounts counts, int weeksBack)
    {
        var last = counts.Confirmed.Length - 1 - (7 * weeksBack);
        return 7 * Series.Window(counts.Confirmed, last - 6, last).Mean;
    }

    private static double[][] WithTotal(double[][] regions) =>
        [.. regions, [.. Enumerable.Range(0, CaseForecast.Weeks).Select(week => regions.Sum(region => region[week]))]];
}

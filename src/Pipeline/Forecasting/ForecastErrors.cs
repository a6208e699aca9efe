using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// How wrong the forecast for one horizon has been. A count's variance is taken as noise * m + (relative * m)^2,
/// counting noise and an error in the trend, and errors are measured on the scale that makes it constant: roots for
/// small counts, logarithms for large.
/// </summary>
internal sealed class ForecastErrors
{
    /// <summary>
    /// The relative error assumed a week ahead until there are past errors, and how many errors that assumption is
    /// worth.
    /// </summary>
    private const double PriorError = 0.25;
    private const double PriorWeight = 2;

    /// <summary>The other places' errors are worth this many of a place's own.</summary>
    private const double PooledWeight = 4;

    /// <summary>
    /// The bounds on the typical region's relative error a week ahead. Those of an outbreak's first weeks are far
    /// larger, and do not last.
    /// </summary>
    private const double LeastError = 0.02;
    private const double MostError = 0.35;

    /// <summary>One error counts as at most this many typical ones.</summary>
    private const double MostDeviations = 5;

    /// <summary>New errors are a little larger than past ones, since the size of those is itself uncertain.</summary>
    private const double Allowance = 1.05;

    /// <summary>
    /// Added times the square of the further weeks, since the recent weeks seldom hold the turn that a long forecast
    /// meets. A seasonal forecast needs half of it.
    /// </summary>
    private const double LaterAllowance = 0.065;

    private readonly double[] noise;
    private readonly double[] scale;
    private readonly double relative;

    /// <param name="past">Of any horizon.</param>
    /// <param name="week">The horizon, from 0.</param>
    /// <param name="dispersion">By region: the variance of a day's cases over their mean.</param>
    /// <param name="median">Today's, by place.</param>
    /// <param name="isSeasonal">Whether the forecast foresees turns from earlier years.</param>
    public ForecastErrors(
        IReadOnlyList<PastForecast> past,
        int week,
        double[] dispersion,
        double[] median,
        bool isSeasonal
    )
    {
        // The noise of the counts that the forecast starts from adds to that of the week itself.
        var ofTotal = median[^1] > 0 ? dispersion.Select((own, i) => own * median[i]).Sum() / median[^1] : 1;
        noise = [.. dispersion.Append(ofTotal).Select(own => own * (1 + (week / 2.0)))];

        // Until this horizon has errors of its own, the longest that has any stands in.
        var known = past.Select(forecast => forecast.Week).Where(other => other <= week).DefaultIfEmpty(week).Max();
        var same = past.Where(forecast => forecast.Week == known).ToList();
        var prior = PriorError * Growth(known);
        relative = prior;
        var (sums, weights) = Errors(same);
        for (var round = 0; round < 4; round++)
        {
            var mean =
                (sums.SkipLast(1).Sum() + (PriorWeight * prior / relative)) / (weights.SkipLast(1).Sum() + PriorWeight);
            relative = Math.Clamp(relative * mean, LeastError * Growth(known), MostError * Growth(known));
            (sums, weights) = Errors(same);
        }

        var pooled = (sums.SkipLast(1).Sum() + PriorWeight) / (weights.SkipLast(1).Sum() + PriorWeight);
        scale =
        [
            .. sums.Select(
                (sum, i) =>
                    (Allowance + ((isSeasonal ? LaterAllowance / 2 : LaterAllowance) * week * week))
                    * (sum + (PooledWeight * pooled))
                    / (weights[i] + PooledWeight)
                    / Math.Max(1, pooled)
            ),
        ];
        relative *= Growth(week) / Growth(known);
    }

    /// <summary>Whole cases at each of the hubs' levels, at most <paramref name="most"/>.</summary>
    /// <param name="place">A region, or the total.</param>
    /// <param name="median">Its forecast.</param>
    /// <param name="most">Its people.</param>
    /// <param name="startError">
    /// The relative error of the counts that the forecast starts from, which past forecasts lack.
    /// </param>
    public Quantiles Around(int place, double median, double most, double startError = 0)
    {
        var centre = Stabilised(place, median);
        return new Quantiles(Array.ConvertAll(HeavyTails.Scores, score =>
            {
                var step = score * double.Hypot(scale[place] * relative, startError);

                // Upward errors are taken on the scale of roots. On that of logarithms a heavy tail would reach any
                // number.
                step = step > 0 ? 2 * Math.Log(1 + (step / 2)) : step;
                var root = Math.Sinh(Math.Max(0, (centre * relative) + step) / 2) / relative;
                return Math.Round(Math.Min(most, noise[place] * root * root));
            }));
    }

    private static double Growth(int week) => Math.Pow(week + 1, 0.8);

    private double Stabilised(int place, double cases) =>
        2 * Math.Asinh(relative * Math.Sqrt(cases / noise[place])) / relative;

    /// <summary>
    /// By place: the weighted sum of absolute errors. A week with next to nothing expected or seen tells nothing of
    /// their size.
    /// </summary>
    private (double[] Sums, double[] Weights) Errors(List<PastForecast> past)
    {
        var sums = new double[noise.Length];
        var weights = new double[noise.Length];
        foreach (var forecast in past)
        {
            var weight = forecast.Weight;
            for (var i = 0; i < noise.Length; i++)
            {
                if (forecast.Seen[i] + forecast.Median[i] >= 1)
                {
                    sums[i] +=
                        weight
                        * Math.Min(
                            MostDeviations,
                            Math.Abs(Stabilised(i, forecast.Seen[i]) - Stabilised(i, forecast.Median[i]))
                        );
                    weights[i] += weight;
                }
            }
        }

        return (sums, weights);
    }
}

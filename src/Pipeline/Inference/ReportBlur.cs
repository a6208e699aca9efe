using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Inference;

/// <summary>Which days' infections a day of reports holds, counted from the day one mean delay before it.</summary>
/// <param name="First">The earliest, 0 or less.</param>
/// <param name="Weights">From that day on. They add up to 1.</param>
internal sealed record ReportBlur(int First, double[] Weights)
{
    /// <summary>The share of the longest delays that is cut off.</summary>
    private const double Tail = 0.002;

    public int Last => First + Weights.Length - 1;

    /// <summary>In days squared.</summary>
    public double Variance => Weights.Select((weight, k) => weight * (First + k) * (First + k)).Sum();

    /// <summary>Of one day's reports: a gamma distribution of delays, rounded to days.</summary>
    public static ReportBlur OfDelay(ModelSettings model)
    {
        if (model.DelayDeviationDays == 0)
        {
            return new ReportBlur(0, [1]);
        }

        var shares = new List<double>();
        var covered = 0.0;
        while (covered < 1 - Tail || shares.Count <= model.DelayDays)
        {
            shares.Add(model.Delay.ReportedWithin(shares.Count) - covered);
            covered += shares[^1];
        }

        return new ReportBlur(
            model.DelayDays - shares.Count + 1,
            [.. shares.Select(share => share / covered).Reverse()]
        );
    }

    /// <summary>Of a smoothed day's.</summary>
    public static ReportBlur OfSmoothed(ModelSettings model)
    {
        var delay = OfDelay(model);
        var weights = new double[delay.Weights.Length + model.SmoothingDays - 1];
        for (var shift = 0; shift < model.SmoothingDays; shift++)
        {
            for (var k = 0; k < delay.Weights.Length; k++)
            {
                weights[shift + k] += delay.Weights[k] / model.SmoothingDays;
            }
        }

        return new ReportBlur(delay.First + model.SmoothingLag - model.SmoothingDays + 1, weights);
    }

    /// <summary>What the reports of <paramref name="day"/> show of a series.</summary>
    public double Of(Func<int, double> series, int day)
    {
        var sum = 0.0;
        for (var k = 0; k < Weights.Length; k++)
        {
            sum += Weights[k] * series(day + First + k);
        }

        return sum;
    }
}

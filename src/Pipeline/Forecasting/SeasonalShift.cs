using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// What the seasonal member does to the trends' forecast, day by day, so that today's R and the hospital outlook follow
/// the forecast that is published.
/// </summary>
/// <param name="ensemble">Of all members, by week and place.</param>
/// <param name="trends">Of the trends alone.</param>
internal sealed class SeasonalShift(double[][] ensemble, double[][] trends)
{
    /// <summary>A week's sum shows its middle day.</summary>
    private const double Middle = (Week.Days - 1) / 2.0;

    /// <summary>
    /// On a day after the last reports, from 0: the logarithm of the shift, and what that gains a day.
    /// </summary>
    public (double Level, double Growth) On(int region, int day)
    {
        var weeks = (day - Middle) / Week.Days;
        if (weeks >= CaseForecast.Weeks - 1)
        {
            return (InWeek(CaseForecast.Weeks - 1), 0);
        }

        var week = Math.Max(0, (int)weeks);
        var level =
            weeks < 0
                ? InWeek(0) * (day + 1) / (Middle + 1)
                : double.Lerp(InWeek(week), InWeek(week + 1), weeks - week);
        return (level, (InWeek(week + 1) - InWeek(week)) / Week.Days);

        double InWeek(int k) => Math.Log((1 + ensemble[k][region]) / (1 + trends[k][region]));
    }
}

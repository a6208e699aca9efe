namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// One week's forecast from an earlier origin, beside what was then reported. Places are the regions, then their total.
/// </summary>
/// <param name="Week">The horizon, from 0.</param>
/// <param name="Age">The weeks between the end of that week and the origin that learns from it.</param>
/// <param name="ByMember">The cases expected, by member and place.</param>
/// <param name="Median">The ensemble's, by place.</param>
/// <param name="Seen">By place. NaN where unknown.</param>
internal sealed record PastForecast(int Week, int Age, double[][] ByMember, double[] Median, double[] Seen)
{
    private const double HalfLifeWeeks = 3;

    public double Weight => Math.Pow(0.5, Age / HalfLifeWeeks);
}

using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Model;

/// <summary>The time from infection to report: a gamma distribution, or a fixed time when it has no spread.</summary>
/// <param name="MeanDays">At least 0.</param>
/// <param name="DeviationDays">The standard deviation.</param>
internal readonly record struct DelayDistribution(int MeanDays, double DeviationDays = 0)
{
    public bool IsFixed => DeviationDays == 0 || MeanDays == 0;

    /// <summary>The share reported at most this many days after infection, with delays rounded to whole days.</summary>
    public double ReportedWithin(int days)
    {
        if (IsFixed || days < 0)
        {
            return days >= MeanDays ? 1 : 0;
        }

        var rate = MeanDays / (DeviationDays * DeviationDays);
        return Gamma.CDF(rate * MeanDays, rate, days + 0.5);
    }

    /// <summary>The share reported exactly this many days after infection.</summary>
    public double ReportedAfter(int days) => ReportedWithin(days) - ReportedWithin(days - 1);

    /// <summary>When a day's cases were infected, on average.</summary>
    public InfectionDay InfectionsOf(ReportDay day) => new(day.Date.AddDays(-MeanDays));

    /// <summary>When a day's infections are reported, on average.</summary>
    public ReportDay ReportsOf(InfectionDay day) => new(day.Date.AddDays(MeanDays));
}

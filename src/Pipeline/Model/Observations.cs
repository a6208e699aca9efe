namespace EpiNet.Pipeline.Model;

/// <summary>Repaired daily counts for every region, on consecutive days. NaN means unknown, which is not zero.</summary>
internal sealed record Observations(DateOnly FirstDay, IReadOnlyList<RegionCounts> Regions)
{
    public int Days => Regions[0].Confirmed.Length;

    public DateOnly LastDay => FirstDay.AddDays(Days - 1);
}

/// <summary>One region's counts a day, none negative.</summary>
/// <param name="Tests">Unknown on days when they cannot be trusted.</param>
/// <param name="Confirmed">Unknown on days that were set aside, and from the day a region stopped reporting.</param>
/// <param name="Removed">Recoveries and deaths together. Unknown wherever recoveries are.</param>
/// <param name="EarlierConfirmed">Cases from before the first day of data.</param>
/// <param name="EarlierRemoved">Recoveries and deaths from before the first day of data.</param>
internal sealed record RegionCounts(double[] Tests, double[] Confirmed, double[] Removed, double EarlierConfirmed = 0, double EarlierRemoved = 0)
{
    /// <summary>The last day whose cases are known, or -1.</summary>
    public int LastKnownDay => Array.FindLastIndex(Confirmed, double.IsFinite);

    /// <summary>Cases per 100,000 in the seven days up to the last known one, scaled up where some of those are unknown.</summary>
    public double WeeklyIncidence(double population)
    {
        var end = LastKnownDay + 1;
        return end == 0 ? 0 : 7 * Confirmed[Math.Max(0, end - 7)..end].Where(double.IsFinite).Average() * 100_000 / population;
    }
}

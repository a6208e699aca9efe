using EpiNet.Pipeline.Model;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Simulation;

/// <summary>
/// The true unrestricted rates, day by day. It has chance of its own, so every controller meets the same course.
/// </summary>
internal static class TrueTransmission
{
    public static IEnumerable<Rates> Days(OutbreakSettings outbreak, Random random)
    {
        var drift = outbreak.Drift;
        var isSteady = drift is { Common: 0, Own: 0 } && outbreak.Variant is null;
        var own = new double[outbreak.Rates.Links.RegionCount];
        var common = 0.0;
        for (var day = 0; ; day++)
        {
            var variant = outbreak.Variant?.Multiplier(day) ?? 1;
            yield return isSteady
                ? outbreak.Rates
                : outbreak.Rates.TimesByRegion([.. own.Select(walk => variant * Math.Exp(common + walk))]);

            common += Normal.Sample(random, 0, drift.Common);
            own = [.. own.Select(walk => (drift.OwnKept * walk) + Normal.Sample(random, 0, drift.Own))];
        }
    }
}

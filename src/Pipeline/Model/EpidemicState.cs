namespace EpiNet.Pipeline.Model;

/// <summary>The shares of each region's people at the end of one day, and the share infected during it.</summary>
internal sealed record EpidemicState(double[] Susceptible, double[] Infected, double[] NewInfections)
{
    public double Recovered(int region) => Math.Max(0, 1 - Susceptible[region] - Infected[region]);

    public static EpidemicState Empty(int regions) =>
        new(new double[regions], new double[regions], new double[regions]);

    /// <summary>Nobody has recovered yet.</summary>
    public static EpidemicState Seeded(double[] infected) =>
        new([.. infected.Select(share => 1 - share)], infected, new double[infected.Length]);
}

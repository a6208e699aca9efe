using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Horizon;

/// <summary>The factors that one lever may take in one week.</summary>
internal readonly record struct FactorRange(double Least, double Most);

/// <summary>
/// What one region may do in each week, and what it must achieve. Days count from tomorrow, which is 0.
/// </summary>
internal sealed record HorizonRegion
{
    /// <summary>By week: within the region.</summary>
    public required FactorRange[] Contact { get; init; }

    /// <summary>By week: on all links into it.</summary>
    public required FactorRange[] Travel { get; init; }

    /// <summary>A day at the factor f costs this times (1/f - 1).</summary>
    public required double ContactPrice { get; init; }

    public required double TravelPrice { get; init; }

    /// <summary>What it costs if everyone in the region is infected during the weeks.</summary>
    public double InfectionPrice { get; init; }

    /// <summary>By week: the most that its R may be. Infinite where that is free.</summary>
    public required double[] MostReproduction { get; init; }

    /// <summary>Null for a region without a ceiling.</summary>
    public Load? Load { get; init; }

    /// <summary>The most that the load may be on some days.</summary>
    public IReadOnlyList<LoadLimit> Limits { get; init; } = [];
}

/// <summary>A bound on one day's load.</summary>
/// <param name="Day">From tomorrow.</param>
/// <param name="Most">Above 0.</param>
/// <param name="IsDue">If not, it is also enough to do as well as an R of 1 would.</param>
internal readonly record struct LoadLimit(int Day, double Most, bool IsDue = true);

/// <summary>
/// Choose each region's factors for each of the next weeks, at the least cost of measures and infections. The last
/// week's factors stay, and are paid for, until the last day.
/// </summary>
/// <param name="Rates">Without measures. They are taken to stay as they are.</param>
/// <param name="Today">The state that tomorrow follows from.</param>
/// <param name="Regions">In the network's order.</param>
/// <param name="Days">The weeks, and the days beyond them on which the loads are watched.</param>
internal sealed record HorizonProblem(Rates Rates, EpidemicState Today, IReadOnlyList<HorizonRegion> Regions, int Days)
{
    public double WaningRate { get; init; }

    public int Weeks => Regions[0].Contact.Length;

    /// <summary>The days for which a week's factors hold.</summary>
    public int DaysOf(int week) => week < Weeks - 1 ? Week.Days : Days - (Week.Days * week);
}

/// <summary>An answer to a <see cref="HorizonProblem"/>.</summary>
/// <param name="Contact">By region, then week.</param>
/// <param name="Travel">By region, then week.</param>
internal sealed record HorizonSolution(double[][] Contact, double[][] Travel)
{
    /// <summary>The cost of the measures and of the infections.</summary>
    public double Objective { get; init; }

    /// <summary>The duality gap of the whole network's program, over the objective where that is above 1.</summary>
    public double Gap { get; init; }

    /// <summary>The most Newton steps that any region took.</summary>
    public int Iterations { get; init; }
}

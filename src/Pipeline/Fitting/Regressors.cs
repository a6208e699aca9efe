using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// The right-hand side of Hota (14): what a unit of each link's unrestricted rate would have added to a day's new infections,
/// <c>factor(k) * s_i(k-1) * x_j(k-1)</c>. The paper prints k for k-1, which is off by a day.
/// </summary>
internal sealed class Regressors
{
    private readonly Trajectory trajectory;
    private readonly LinkPattern links;
    private readonly ModelSettings model;
    private readonly double[][] factors;
    private readonly int firstFactorDay;

    /// <param name="trajectory">The states.</param>
    /// <param name="links">The network.</param>
    /// <param name="applied">The measures in force.</param>
    /// <param name="model">For the smoothing.</param>
    /// <param name="firstDay">The earliest day that will be asked for, counted from the trajectory's first.</param>
    public Regressors(Trajectory trajectory, LinkPattern links, AppliedMeasures applied, ModelSettings model, int firstDay)
    {
        (this.trajectory, this.links, this.model) = (trajectory, links, model);
        firstFactorDay = firstDay - model.SmoothingDays;
        factors = applied.Factors(trajectory.FirstDay.AddDays(firstFactorDay), trajectory.Days + model.SmoothingLag - firstFactorDay);
    }

    /// <summary>For every link into a region, one after another, the regressor on each of <paramref name="count"/> days.</summary>
    public double[] Columns(int region, int firstDay, int count)
    {
        var (start, degree) = (links.RowStart[region], links.RowStart[region + 1] - links.RowStart[region]);
        var columns = new double[degree * count];
        for (var k = 0; k < count; k++)
        {
            var (day, before) = (firstDay + k, trajectory.States[firstDay + k - 1]);
            var (susceptible, infected, steady) = (before.Susceptible[region], before.Infected, SteadyFactors(day));
            for (var l = 0; l < degree; l++)
            {
                columns[(l * count) + k] = susceptible * infected[links.From[start + l]] * (steady?[start + l] ?? MeanFactor(start + l, day));
            }
        }

        return columns;
    }

    /// <summary>The new infections that these rates would have given one region on one day.</summary>
    public double Expected(double[] contact, int region, int day)
    {
        var (before, steady, sum) = (trajectory.States[day - 1], SteadyFactors(day), 0.0);
        var (from, infected) = (links.From, before.Infected);
        for (var link = links.RowStart[region]; link < links.RowStart[region + 1]; link++)
        {
            sum += contact[link] * infected[from[link]] * (steady?[link] ?? MeanFactor(link, day));
        }

        return before.Susceptible[region] * sum;
    }

    /// <summary>The factors, if they did not change within the day's smoothing window.</summary>
    private double[]? SteadyFactors(int day)
    {
        var last = day + model.SmoothingLag - firstFactorDay;
        return factors[last] == factors[last - model.SmoothingDays + 1] ? factors[last] : null;
    }

    /// <summary>A smoothed day mixes days under different measures, each in proportion to the infected it had.</summary>
    private double MeanFactor(int link, int day)
    {
        double weighted = 0, total = 0;
        for (var other = day + model.SmoothingLag; other > day + model.SmoothingLag - model.SmoothingDays; other--)
        {
            var weight = trajectory.States[Math.Clamp(other - 1, 0, trajectory.Days - 1)].Infected[links.From[link]];
            (weighted, total) = (weighted + (weight * factors[other - firstFactorDay][link]), total + weight);
        }

        return total > 0 ? weighted / total : 0;
    }
}

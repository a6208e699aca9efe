using System.Numerics.Tensors;
using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics.Spectral;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// How likely a plan is to work if it is carried out in full, given the uncertainty of the fitted rates. Growth follows
/// the worst region, so with many regions planned exactly to the limit, some region nearly always ends up above it.
/// </summary>
/// <param name="Goal">That growth in scope is at most the limit.</param>
/// <param name="Decline">That it is at most 1.</param>
/// <param name="PeopleInDecline">The expected share of the people in scope whose region's own R is at most 1.</param>
internal sealed record GoalChance(double Goal, double Decline, double PeopleInDecline)
{
    private const int MostDraws = 1000;

    /// <summary>In links visited by eigensolves. Most draws are decided without one.</summary>
    private const double Work = 1e5;
    private const int FewestEigensolves = 20;

    public static GoalChance Of(Plan plan)
    {
        var situation = plan.Situation;
        var links = plan.Situation.Network.Links;
        int[] regions = [.. Enumerable.Range(0, links.RegionCount).Where(i => plan.InScope[i])];
        if (regions.Length == 0)
        {
            return new GoalChance(1, 1, 1);
        }

        var deviation = situation.LogDeviation ?? new double[links.RegionCount];
        var matrix = situation.ScopedGrowth(plan.Rates);
        double[] staying = [.. plan.Rates.Recovery.Select(Sir.StillInfected)];
        double[] sums = [.. staying.Select((_, i) => TensorPrimitives.Sum<double>(links.Row(matrix, i)))];
        var random = new Random(1);
        var growthLimit = plan.SirLimit * (1 + Allocator.GrowthTolerance);
        var rateMultipliers = new double[links.RegionCount];
        var shared = situation.SharedDeviation ?? new double[links.RegionCount];
        double[] own = [.. deviation.Zip(shared, (whole, part) => Math.Sqrt((whole * whole) - (part * part)))];
        int draws = 0;
        int met = 0;
        int declined = 0;
        for (
            var eigensolves = Math.Max(FewestEigensolves, Work / links.LinkCount);
            draws < MostDraws && eigensolves > 0;
            draws++
        )
        {
            double lower = 0;
            double upper = 0;
            double common = Normal.Sample(random, 0, 1);
            foreach (var i in regions)
            {
                rateMultipliers[i] = Math.Exp(Normal.Sample(random, shared[i] * common, own[i]));
                lower = Math.Max(lower, double.Lerp(staying[i], matrix[links.Self(i)], rateMultipliers[i]));
                upper = Math.Max(upper, double.Lerp(staying[i], sums[i], rateMultipliers[i]));
            }

            if ((lower <= growthLimit && growthLimit < upper) || (lower <= 1 && upper > 1))
            {
                eigensolves--;
                upper = Perron.Radius(
                    links,
                    [
                        .. matrix.Select(
                            (entry, link) =>
                                double.Lerp(
                                    links.IsSelf(link) && entry > 0 ? staying[links.To[link]] : 0,
                                    entry,
                                    rateMultipliers[links.To[link]]
                                )
                        ),
                    ]
                );
            }

            met = met + (upper <= growthLimit ? 1 : 0);
            declined = declined + (upper <= 1 ? 1 : 0);
        }

        var people = regions.Sum(i => situation.Network.Regions[i].Population);
        return new GoalChance(
            (double)met / draws,
            (double)declined / draws,
            regions.Sum(i => situation.Network.Regions[i].Population * Declines(i)) / people
        );

        double Declines(int i)
        {
            var r = plan.Rates.RegionalReproduction(i, situation.Susceptible[i]);
            return deviation[i] > 0 && r > 0 ? Normal.CDF(0, deviation[i], -Math.Log(r))
                : r <= 1 ? 1
                : 0;
        }
    }
}

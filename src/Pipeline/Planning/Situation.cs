using System.Numerics.Tensors;
using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Planning;

/// <summary>What a plan is made for.</summary>
/// <param name="Network">The regions and their contacts, for the costs.</param>
/// <param name="Unrestricted">The rates with no measure in force.</param>
/// <param name="Susceptible">Today's.</param>
/// <param name="InScope">By region: whether it is above the trigger incidence.</param>
/// <param name="FirstDay">The day on which the plan starts.</param>
internal sealed record Situation(
    Network Network,
    Rates Unrestricted,
    double[] Susceptible,
    bool[] InScope,
    DateOnly FirstDay
)
{
    /// <summary>
    /// By region: the standard deviation of the logarithm of the rates into it. Null when they are known exactly.
    /// </summary>
    public double[]? LogDeviation { get; init; }

    /// <summary>
    /// By region: the part of that which all regions have in common. Null when they err independently.
    /// </summary>
    public double[]? SharedDeviation { get; init; }

    public EarlierAdvice? Earlier { get; init; }

    /// <summary>By region: whether its latest week of cases reaches the trigger.</summary>
    public static bool[] AboveTrigger(
        Observations observations,
        IReadOnlyList<Region> regions,
        PolicySettings policy
    ) =>
        [
            .. regions.Select(
                (region, i) =>
                    policy.Advises
                    && observations.Regions[i].WeeklyIncidence(region.Population) >= policy.TriggerIncidence
            ),
        ];

    /// <summary>The same, with each region's rates at a quantile of their uncertainty.</summary>
    public Situation AtQuantile(double quantile)
    {
        if (LogDeviation is null || quantile == 0.5)
        {
            return this;
        }

        var links = Network.Links;
        var score = Normal.InvCDF(0, 1, quantile);
        var contact = new double[Network.Links.LinkCount];
        for (var i = 0; i < links.RegionCount; i++)
        {
            TensorPrimitives.Multiply(
                links.Row(Unrestricted.Contact, i),
                Math.Exp(score * LogDeviation[i]),
                links.Row(contact, i)
            );
        }

        return this with
        {
            Unrestricted = Unrestricted with { Contact = contact },
        };
    }

    /// <summary>The growth matrix of some rates, with the regions out of scope left out.</summary>
    public double[] ScopedGrowth(Rates rates)
    {
        var links = Network.Links;
        var matrix = rates.GrowthMatrix(Susceptible);
        for (var link = 0; link < matrix.Length; link++)
        {
            matrix[link] = InScope[links.From[link]] && InScope[links.To[link]] ? matrix[link] : 0;
        }

        return matrix;
    }
}

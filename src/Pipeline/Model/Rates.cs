using System.Numerics.Tensors;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Model;

/// <summary>The parameters of the networked SIR model, per day.</summary>
/// <param name="Links">The network.</param>
/// <param name="Contact">B, by link.</param>
/// <param name="Recovery">gamma, by region.</param>
internal sealed record Rates(LinkPattern Links, double[] Contact, double[] Recovery)
{
    /// <summary>I + diag(s) B - diag(gamma).</summary>
    public double[] GrowthMatrix(double[] susceptible)
    {
        var matrix = new double[Contact.Length];
        for (var i = 0; i < Links.RegionCount; i++)
        {
            TensorPrimitives.Multiply(Links.Row(Contact, i), susceptible[i], Links.Row(matrix, i));
            matrix[Links.Self(i)] += Sir.StillInfected(Recovery[i]);
        }

        return matrix;
    }

    /// <summary>diag(s / gamma) B.</summary>
    public double[] ReproductionMatrix(double[] susceptible)
    {
        var matrix = new double[Contact.Length];
        for (var i = 0; i < Links.RegionCount; i++)
        {
            TensorPrimitives.Multiply(Links.Row(Contact, i), susceptible[i] / Recovery[i], Links.Row(matrix, i));
        }

        return matrix;
    }

    public double Growth(double[] susceptible, double[]? logGuess = null) =>
        Perron.Radius(Links, GrowthMatrix(susceptible), logGuess);

    public double ReproductionNumber(double[] susceptible, double[]? logGuess = null) =>
        Perron.Radius(Links, ReproductionMatrix(susceptible), logGuess);

    /// <summary>The sum of the rates into a region, its own included.</summary>
    public double TotalInto(int region) => TensorPrimitives.Sum<double>(Links.Row(Contact, region));

    /// <summary>A region's reproduction number if its neighbours had the same share infected.</summary>
    public double RegionalReproduction(int region, double susceptible) =>
        Sir.Reproduction(susceptible * TotalInto(region), Recovery[region]);

    public Rates Without(IEnumerable<int> closed)
    {
        double[] contact = [.. Contact];
        foreach (var link in closed)
        {
            contact[link] = 0;
        }

        return this with
        {
            Contact = contact,
        };
    }

    public Rates Times(double[] factors)
    {
        var contact = new double[Contact.Length];
        TensorPrimitives.Multiply<double>(Contact, factors, contact);
        return this with { Contact = contact };
    }
}

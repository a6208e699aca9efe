using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Tests;

/// <summary>The product's sparse matrices as dense ones, for <see cref="Dense"/>.</summary>
internal static class Matrices
{
    public static Matrix<double> ToDense(this LinkPattern links, double[] values) =>
        Dense.Of(links.RegionCount, values.Select((value, link) => (links.To[link], links.From[link], value)));

    public static Matrix<double> DenseGrowth(this Rates rates, double[] susceptible) =>
        (Matrix<double>.Build.DenseOfDiagonalArray(susceptible) * rates.Links.ToDense(rates.Contact))
        + Matrix<double>.Build.DenseOfDiagonalArray([.. rates.Recovery.Select(rate => 1 - rate)]);

    public static LinkPattern Complete(int regions) =>
        LinkPattern.Create(
            regions,
            Enumerable.Range(0, regions * regions).Select(pair => (pair / regions, pair % regions))
        );
}

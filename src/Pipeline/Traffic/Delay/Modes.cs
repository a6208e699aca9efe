using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Traffic.Delay;

/// <summary>The eigenvalues and vectors of -A, the symmetric matrix at which a network's infections decay.</summary>
internal sealed class Modes
{
    /// <summary>The decomposition is dense, and takes about a second at this size.</summary>
    public const int MostRegions = 500;

    public Modes(Matrix<double> decay)
    {
        var decomposition = decay.Evd(Symmetricity.Symmetric);
        Decays = [.. decomposition.EigenValues.Select(value => value.Real)];
        Vectors = decomposition.EigenVectors;
    }

    public double[] Decays { get; }

    /// <summary>One column a mode.</summary>
    public Matrix<double> Vectors { get; }

    public double Slowest => Decays.Min();

    public double Fastest => Decays.Max();

    /// <summary>Darabi and Siami (10).</summary>
    public bool IsStable(NoiseResponse response) => Slowest > 0 && Fastest < response.FastestDecay;

    /// <summary>
    /// By region: the diagonal of the response, which is the variance that noise in that region causes in all.
    /// </summary>
    public double[] Centrality(NoiseResponse response) =>
        [.. Vectors.PointwiseMultiply(Vectors) * Vector<double>.Build.DenseOfEnumerable(Decays.Select(response.At))];

    /// <summary>A function of the matrix.</summary>
    public Matrix<double> Apply(Func<double, double> function) =>
        (Vectors * Matrix<double>.Build.DiagonalOfDiagonalArray([.. Decays.Select(function)])).TransposeAndMultiply(
            Vectors
        );
}

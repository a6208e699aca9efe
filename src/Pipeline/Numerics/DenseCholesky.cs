using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics;

/// <summary>
/// In-place Cholesky for positive semidefinite systems. Math.NET refuses a singular matrix; interior-point systems
/// are singular by construction, and the usual remedy is to leave a direction alone when its pivot vanishes.
/// </summary>
internal static class DenseCholesky
{
    private const double VanishingPivot = 1e-15;

    /// <summary>Replaces the lower triangle of a row-major matrix by its factor, with the diagonal inverted.</summary>
    public static void Factor(Span<double> matrix, int size)
    {
        for (var i = 0; i < size; i++)
        {
            var row = matrix.Slice(i * size, i + 1);
            for (var j = 0; j < i; j++)
            {
                row[j] = (row[j] - Dot(row[..j], matrix.Slice(j * size, j))) * matrix[(j * size) + j];
            }

            var pivot = row[i] - Dot(row[..i], row[..i]);
            row[i] = pivot > VanishingPivot * row[i] && pivot > 0 ? 1 / Math.Sqrt(pivot) : 0;
        }
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public static void Solve(ReadOnlySpan<double> factor, int size, Span<double> vector)
    {
        for (var i = 0; i < size; i++)
        {
            vector[i] = (vector[i] - Dot(factor.Slice(i * size, i), vector[..i])) * factor[(i * size) + i];
        }

        for (var i = size - 1; i >= 0; i--)
        {
            vector[i] *= factor[(i * size) + i];
            TensorPrimitives.MultiplyAdd(factor.Slice(i * size, i), -vector[i], vector[..i], vector[..i]);
        }
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        a.IsEmpty ? 0 : TensorPrimitives.Dot(a, b);
}

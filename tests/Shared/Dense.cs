using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Testing;

/// <summary>Expected values from Math.NET's dense QR eigensolver, which shares nothing with the product's.</summary>
internal static class Dense
{
    public static Matrix<double> Of(int size, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var matrix = Matrix<double>.Build.Dense(size, size);
        foreach (var (row, column, value) in entries)
        {
            matrix[row, column] += value;
        }

        return matrix;
    }

    /// <summary>
    /// The largest real part of an eigenvalue: the radius, for a non-negative matrix. Entries on no cycle are dropped
    /// first. They change no eigenvalue, but between blocks with equal radii they make a Jordan block, on which QR
    /// loses half its digits.
    /// </summary>
    public static double Radius(Matrix<double> matrix)
    {
        var reaches = matrix
            .ToRowArrays()
            .Select(row => new System.Collections.BitArray(row.Select(value => value != 0).ToArray()))
            .ToList();
        for (var via = 0; via < reaches.Count; via++)
        {
            reaches.Where(row => row[via]).ToList().ForEach(row => row.Or(reaches[via]));
        }

        return matrix.MapIndexed((i, j, value) => reaches[j][i] ? value : 0).Evd().EigenValues.Max(value => value.Real);
    }

    /// <summary>
    /// Whether bound I - matrix is an M-matrix, which it is exactly when every pivot is positive. At an optimum many
    /// eigenvalues crowd near the radius and QR can be off by 1e-7; this test is not.
    /// </summary>
    public static bool IsRadiusBelow(Matrix<double> matrix, double bound)
    {
        var rest = (bound * Matrix<double>.Build.DenseIdentity(matrix.RowCount)) - matrix;
        for (var k = 0; k < rest.RowCount; k++)
        {
            if (rest[k, k] <= 0)
            {
                return false;
            }

            rest -= rest.Column(k).OuterProduct(rest.Row(k) / rest[k, k]);
        }

        return true;
    }

    public static Vector<double> PerronVector(Matrix<double> matrix)
    {
        var decomposition = matrix.Evd();
        return decomposition
            .EigenVectors.Column(
                decomposition.EigenValues.Select(value => value.Real).Index().MaxBy(entry => entry.Item).Index
            )
            .PointwiseAbs();
    }

    /// <summary>The link, between two regions, with the largest K[i,j] * left[i] * right[j].</summary>
    public static (int From, int To) MostSensitive(Matrix<double> matrix)
    {
        var left = PerronVector(matrix.Transpose());
        var right = PerronVector(matrix);
        var (to, from, _) = matrix
            .EnumerateIndexed()
            .Where(entry => entry.Item1 != entry.Item2)
            .MaxBy(entry => entry.Item3 * left[entry.Item1] * right[entry.Item2]);
        return (from, to);
    }
}

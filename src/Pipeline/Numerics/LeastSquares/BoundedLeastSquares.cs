using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.LeastSquares;

/// <summary>
/// Least squares with every coefficient between 0 and 1, by the active-set method of Stark and Parker (1995).
/// </summary>
internal static class BoundedLeastSquares
{
    /// <summary>
    /// A column with less than this fraction of its length outside the free columns' span adds nothing.
    /// </summary>
    private const double Dependent = 1e-13;

    /// <param name="columns">The regressors, each as long as the target.</param>
    /// <param name="target">What they should add up to.</param>
    public static double[] Solve(double[][] columns, double[] target)
    {
        var coefficients = new double[columns.Length];
        var lengths = columns.Select(column => TensorPrimitives.Norm<double>(column)).ToArray();
        var free = new List<int>();
        var refused = new HashSet<int>();
        for (var round = 0; round < 100 + (10 * columns.Length); round++)
        {
            var residual = Residual(columns, target, coefficients, []);
            var basis = Orthogonalise(columns, free).Basis;
            foreach (var direction in basis)
            {
                RemovePart(residual, direction);
            }

            var entering = -1;
            var steepest = 1e-15 * Dependent * TensorPrimitives.Norm<double>(target);
            for (var j = 0; j < columns.Length; j++)
            {
                var slope =
                    TensorPrimitives.Dot<double>(columns[j], residual) / lengths[j] * (coefficients[j] == 0 ? 1 : -1);
                if (slope > steepest && !free.Contains(j) && !refused.Contains(j))
                {
                    entering = j;
                    steepest = slope;
                }
            }

            if (
                entering < 0
                || TensorPrimitives.Norm<double>(residual) <= 1e-15 * TensorPrimitives.Norm<double>(target)
            )
            {
                break;
            }

            if (TryFree(columns, target, coefficients, free, entering))
            {
                refused.Clear();
            }
            else
            {
                refused.Add(entering);
            }
        }

        return coefficients;
    }

    /// <summary>
    /// Frees one coefficient and moves to the best point on the free set, fixing any that reach a bound on the way.
    /// </summary>
    private static bool TryFree(
        double[][] columns,
        double[] target,
        double[] coefficients,
        List<int> free,
        int entering
    )
    {
        free.Add(entering);
        var best = Unbounded(columns, Residual(columns, target, coefficients, free), free);
        if (best is null || (coefficients[entering] == 0 ? best[^1] <= 0 : best[^1] >= 1))
        {
            free.Remove(entering);
            return false;
        }

        while (best is not null)
        {
            var length = 1.0;
            var blocking = -1;
            for (var k = 0; k < free.Count; k++)
            {
                var current = coefficients[free[k]];
                var reach = best[k] is < 0 or > 1 ? (Math.Clamp(best[k], 0, 1) - current) / (best[k] - current) : 2;
                if (reach <= length)
                {
                    length = reach;
                    blocking = k;
                }
            }

            for (var k = 0; k < free.Count; k++)
            {
                coefficients[free[k]] = Math.Clamp(
                    k == blocking ? best[k] : double.Lerp(coefficients[free[k]], best[k], length),
                    0,
                    1
                );
            }

            if (blocking < 0)
            {
                break;
            }

            free.RemoveAt(blocking);
            best = Unbounded(columns, Residual(columns, target, coefficients, free), free);
        }

        return true;
    }

    /// <summary>The target less every column that is not in <paramref name="except"/>.</summary>
    private static double[] Residual(double[][] columns, double[] target, double[] coefficients, List<int> except)
    {
        double[] residual = [.. target];
        for (var j = 0; j < columns.Length; j++)
        {
            if (coefficients[j] != 0 && !except.Contains(j))
            {
                TensorPrimitives.MultiplyAdd<double>(columns[j], -coefficients[j], residual, residual);
            }
        }

        return residual;
    }

    /// <summary>
    /// By QR, since neighbouring regions' curves are too alike for the normal equations. Null if the columns are
    /// dependent.
    /// </summary>
    private static double[]? Unbounded(double[][] columns, double[] target, List<int> free)
    {
        var (basis, triangle) = Orthogonalise(columns, free);
        if (basis.Count < free.Count)
        {
            return null;
        }

        var solution = basis.Select(direction => RemovePart(target, direction)).ToArray();
        for (var k = free.Count - 1; k >= 0; k--)
        {
            solution[k] /= triangle[k][k];
            TensorPrimitives.MultiplyAdd<double>(
                triangle[k].AsSpan(0, k),
                -solution[k],
                solution.AsSpan(0, k),
                solution.AsSpan(0, k)
            );
        }

        return solution;
    }

    /// <summary>Gram-Schmidt, run twice over each column. Stops at the first dependent one.</summary>
    private static (List<double[]> Basis, List<double[]> Triangle) Orthogonalise(double[][] columns, List<int> free)
    {
        var basis = new List<double[]>();
        var triangle = new List<double[]>();
        foreach (var j in free)
        {
            double[] rest = [.. columns[j]];
            var parts = new double[basis.Count + 1];
            for (var k = 0; k < 2 * basis.Count; k++)
            {
                parts[k % basis.Count] += RemovePart(rest, basis[k % basis.Count]);
            }

            parts[^1] = TensorPrimitives.Norm<double>(rest);
            if (parts[^1] <= Dependent * TensorPrimitives.Norm<double>(columns[j]))
            {
                break;
            }

            TensorPrimitives.Divide(rest, parts[^1], rest);
            basis.Add(rest);
            triangle.Add(parts);
        }

        return (basis, triangle);
    }

    private static double RemovePart(double[] vector, double[] direction)
    {
        var part = TensorPrimitives.Dot<double>(vector, direction);
        TensorPrimitives.MultiplyAdd<double>(direction, -part, vector, vector);
        return part;
    }
}

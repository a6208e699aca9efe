using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics;

/// <summary>
/// GMRES without restarts on a matrix given by its action. The basis is kept between solves, so only the
/// longest solve allocates.
/// </summary>
internal sealed class Gmres(int size, int maxSteps)
{
    private readonly List<double[]> basis = [];
    private readonly List<double[]> triangle = [];
    private readonly double[] cosine = new double[maxSteps];
    private readonly double[] sine = new double[maxSteps];
    private readonly double[] projected = new double[maxSteps + 1];

    /// <summary>
    /// Starts from zero and returns whether the residual's Euclidean norm came down to the tolerance.
    /// </summary>
    public bool Solve(Action<double[], double[]> apply, double[] right, double[] solution, double tolerance)
    {
        Array.Clear(solution);
        projected[0] = TensorPrimitives.Norm<double>(right);
        TensorPrimitives.Divide(right, projected[0], Basis(0));
        var steps = 0;
        for (; steps < maxSteps && Math.Abs(projected[steps]) > tolerance; steps++)
        {
            var next = Basis(steps + 1);
            apply(basis[steps], next);
            var column = triangle[steps];
            for (var k = 0; k <= steps; k++)
            {
                column[k] = TensorPrimitives.Dot<double>(next, basis[k]);
                TensorPrimitives.MultiplyAdd<double>(basis[k], -column[k], next, next);
            }

            var length = TensorPrimitives.Norm<double>(next);
            TensorPrimitives.Divide(next, length, next);
            if (!Rotate(column, steps, length))
            {
                break;
            }
        }

        var converged = Math.Abs(projected[steps]) <= tolerance;
        for (var k = steps - 1; k >= 0; k--)
        {
            var weight = projected[k] / triangle[k][k];
            TensorPrimitives.MultiplyAdd<double>(
                triangle[k].AsSpan(0, k),
                -weight,
                projected.AsSpan(0, k),
                projected.AsSpan(0, k)
            );
            TensorPrimitives.MultiplyAdd<double>(basis[k], weight, solution, solution);
        }

        return converged;
    }

    /// <summary>Brings a new Hessenberg column to triangular form by Givens rotations. False on a breakdown.</summary>
    private bool Rotate(double[] column, int step, double below)
    {
        for (var k = 0; k < step; k++)
        {
            var rotated = (cosine[k] * column[k]) + (sine[k] * column[k + 1]);
            column[k + 1] = (cosine[k] * column[k + 1]) - (sine[k] * column[k]);
            column[k] = rotated;
        }

        var length = double.Hypot(column[step], below);
        if (!(length > 0 && double.IsFinite(length)))
        {
            return false;
        }

        cosine[step] = column[step] / length;
        sine[step] = below / length;
        column[step] = length;
        projected[step + 1] = -sine[step] * projected[step];
        projected[step] *= cosine[step];
        return true;
    }

    private double[] Basis(int index)
    {
        if (index == basis.Count)
        {
            basis.Add(new double[size]);
            triangle.Add(new double[index + 1]);
        }

        return basis[index];
    }
}

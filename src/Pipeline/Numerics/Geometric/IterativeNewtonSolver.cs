using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>
/// Solves the Newton equations by GMRES without eliminating the multipliers. E vanishes for a region that is at its
/// limit with nothing restricted, which makes L + J' E^-1 J ever harder for conjugate gradients; the unreduced system
/// with a Gauss-Seidel preconditioner on each region's 2-by-2 block does not mind.
/// </summary>
/// <remarks>
/// With the network part written Lower + D + Upper, GMRES sees D (D + Lower)^-1 (Lower + D + Upper) (D + Upper)^-1,
/// which Eisenstat's trick applies in one pass over the links. The border's equations are solved exactly inside every
/// step. Vectors hold dy and dm region by region.
/// </remarks>
internal sealed class IterativeNewtonSolver
{
    private const int MaxSteps = 500;

    /// <summary>The residual allowed, in the units of <see cref="BlockMatrix.Scale"/>.</summary>
    private const double Accuracy = 1e-2;

    /// <summary>No solve is asked to shrink its residual by more than this.</summary>
    private const double Finest = 1e-7;

    private readonly NewtonSystem system;
    private readonly BlockMatrix matrix;
    private readonly Gmres gmres;
    private readonly double[] right;
    private readonly double[] inner;
    private readonly double[] back;
    private readonly double[] forward;

    /// <summary>(D + Lower)^-1 times each border column, and D times that.</summary>
    private readonly (double[] Swept, double[] Weighted)[] border;
    private readonly Matrix<double> corner;
    private readonly Vector<double> borderRight;
    private readonly Vector<double> borderValue;
    private Matrix<double> cornerInverse;

    public IterativeNewtonSolver(NewtonSystem system)
    {
        this.system = system;
        matrix = new BlockMatrix(system);
        var size = 2 * system.Program.RowCount;
        gmres = new Gmres(size, Math.Min(size, MaxSteps));
        right = new double[size];
        inner = new double[size];
        back = new double[size];
        forward = new double[size];
        border = [.. system.FlowBorder.Select(_ => (new double[size], new double[size]))];
        cornerInverse = corner = Matrix<double>.Build.Dense(border.Length, border.Length);
        borderRight = Vector<double>.Build.Dense(border.Length);
        borderValue = Vector<double>.Build.Dense(border.Length);
    }

    public bool TrySolve(Direction direction, double barrier)
    {
        matrix.Refresh(barrier);
        PrepareBorder();

        // Start from the preconditioner's own answer, which is exact for regions without links, and solve for what it
        // misses.
        Precondition(system.FlowRight, system.RowRight, forward, right);
        Array.Clear(direction.LogVector);
        Array.Clear(direction.RowDual);
        Array.Clear(direction.Border);
        right.CopyTo(inner, 0);
        Multiply(inner, system.BorderRight);
        AddTo(direction);
        var size = ScaledNorm(right);
        TensorPrimitives.Subtract<double>(right, inner, right);
        TensorPrimitives.Divide<double>(right, matrix.Scale, right);

        var converged = gmres.Solve(Apply, right, inner, Math.Max(Accuracy * Math.Min(size, 1), Finest * size));
        TensorPrimitives.Multiply<double>(inner, matrix.Scale, inner);
        Multiply(inner, null);
        AddTo(direction);
        return converged;
    }

    private void Apply(double[] vector, double[] result)
    {
        TensorPrimitives.Multiply<double>(vector, matrix.Scale, result);
        Multiply(result, null);
        TensorPrimitives.Divide<double>(result, matrix.Scale, result);
    }

    /// <summary>
    /// Multiplies in place, and leaves the direction that the vector stands for in <c>back</c> and <c>borderValue</c>.
    /// </summary>
    private void Multiply(double[] vector, double[]? borderTarget)
    {
        if (border.Length > 0)
        {
            for (var b = 0; b < border.Length; b++)
            {
                borderRight[b] = (borderTarget?[b] ?? 0) - TensorPrimitives.Dot<double>(border[b].Swept, vector);
            }

            cornerInverse.Multiply(borderRight, borderValue);
        }

        AddBorder(vector, -1);
        matrix.SweepBack(vector, back);
        matrix.MultiplyDiagonal(back, forward);
        TensorPrimitives.Subtract<double>(vector, forward, vector);
        matrix.SweepForward(vector, forward);
        TensorPrimitives.Add<double>(forward, back, forward);
        matrix.MultiplyDiagonal(forward, vector);
        AddBorder(vector, 1);
    }

    private void AddBorder(double[] vector, int sign)
    {
        for (var b = 0; b < border.Length; b++)
        {
            TensorPrimitives.MultiplyAdd<double>(border[b].Weighted, sign * borderValue[b], vector, vector);
        }
    }

    private void PrepareBorder()
    {
        for (var b = 0; b < border.Length; b++)
        {
            Precondition(system.FlowBorder[b], system.RowBorder[b], border[b].Swept, border[b].Weighted);
            for (var c = 0; c <= b; c++)
            {
                corner[b, c] = corner[c, b] =
                    system.Corner[(b * border.Length) + c]
                    - TensorPrimitives.Dot<double>(border[b].Swept, border[c].Weighted);
            }
        }

        cornerInverse = border.Length > 0 ? corner.Inverse() : corner;
    }

    private void Precondition(double[] flows, double[] rows, double[] swept, double[] weighted)
    {
        for (var i = 0; i < flows.Length; i++)
        {
            weighted[2 * i] = flows[i];
            weighted[(2 * i) + 1] = rows[i];
        }

        matrix.SweepForward(weighted, swept);
        matrix.MultiplyDiagonal(swept, weighted);
    }

    private double ScaledNorm(double[] vector)
    {
        TensorPrimitives.Divide<double>(vector, matrix.Scale, forward);
        return TensorPrimitives.Norm<double>(forward);
    }

    private void AddTo(Direction direction)
    {
        for (var i = 0; i < direction.LogVector.Length; i++)
        {
            direction.LogVector[i] += back[2 * i];
            direction.RowDual[i] += back[(2 * i) + 1];
        }

        for (var b = 0; b < border.Length; b++)
        {
            direction.Border[b] += borderValue[b];
        }
    }
}

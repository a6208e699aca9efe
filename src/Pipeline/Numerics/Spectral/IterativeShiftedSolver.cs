using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.Spectral;

/// <summary>
/// Solves (shift I - A) z = 1 by GMRES with a symmetric Gauss-Seidel preconditioner in Eisenstat's form, which costs
/// one pass over the links a step. A rough answer will do: with every residual below 1, z is positive and lowers the
/// bound.
/// </summary>
internal sealed class IterativeShiftedSolver
{
    private const int MaxSteps = 400;
    private const double LargestResidual = 0.5;

    private readonly ScaledBlock block;
    private readonly Gmres gmres;
    private readonly int[] upperStart;
    private readonly double[] diagonal;
    private readonly double[] right;
    private readonly double[] inner;
    private readonly double[] forward;

    public IterativeShiftedSolver(ScaledBlock block)
    {
        this.block = block;
        gmres = new Gmres(block.Size, MaxSteps);
        diagonal = new double[block.Size];
        right = new double[block.Size];
        inner = new double[block.Size];
        forward = new double[block.Size];
        upperStart = new int[block.Size];
        for (var i = 0; i < block.Size; i++)
        {
            upperStart[i] = ~Array.BinarySearch(
                block.Column,
                block.RowStart[i],
                block.RowStart[i + 1] - block.RowStart[i],
                i
            );
        }
    }

    public bool TrySolve(double shift, double[] solution)
    {
        // With the system written D - L - U, iterate on D (D - L)^-1 (D - L - U) (D - U)^-1.
        for (var i = 0; i < block.Size; i++)
        {
            diagonal[i] = shift - block.Diagonal[i];
            right[i] = 1 + block.Product(block.RowStart[i], upperStart[i], forward);
            forward[i] = right[i] / diagonal[i];
        }

        for (var tolerance = 0.3; tolerance > 1e-4; tolerance /= 10)
        {
            gmres.Solve(Apply, right, inner, tolerance);
            SweepBack(inner, solution);
            if (IsAcceptable(solution))
            {
                return true;
            }
        }

        return false;
    }

    private void Apply(double[] vector, double[] result)
    {
        SweepBack(vector, result);
        for (var i = 0; i < block.Size; i++)
        {
            forward[i] =
                (vector[i] - (diagonal[i] * result[i]) + block.Product(block.RowStart[i], upperStart[i], forward))
                / diagonal[i];
        }

        TensorPrimitives.AddMultiply<double>(result, forward, diagonal, result);
    }

    private void SweepBack(double[] vector, double[] result)
    {
        for (var i = block.Size - 1; i >= 0; i--)
        {
            result[i] = (vector[i] + block.Product(upperStart[i], block.RowStart[i + 1], result)) / diagonal[i];
        }
    }

    private bool IsAcceptable(double[] solution)
    {
        for (var i = 0; i < block.Size; i++)
        {
            var reached =
                (diagonal[i] * solution[i]) - block.Product(block.RowStart[i], block.RowStart[i + 1], solution);
            if (!(solution[i] > 0 && reached > 1 - LargestResidual))
            {
                return false;
            }
        }

        return true;
    }
}

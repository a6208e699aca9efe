using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.Spectral;

/// <summary>
/// Solves (shift I - A) z = 1 for a shift above every row sum. Each pivot is rebuilt from its row's slack
/// (Grassmann, Taksar and Heyman), so nothing is subtracted and z is positive and accurate in every entry.
/// </summary>
internal sealed class DenseShiftedSolver(ScaledBlock block)
{
    private readonly double[] matrix = new double[block.Size * block.Size];
    private readonly double[] slack = new double[block.Size];
    private readonly double[] pivot = new double[block.Size];

    public void Solve(double shift, double[] solution)
    {
        var n = block.Size;
        Array.Clear(matrix);
        Array.Fill(solution, 1);
        for (var i = 0; i < n; i++)
        {
            var sum = block.Diagonal[i];
            for (var k = block.RowStart[i]; k < block.RowStart[i + 1]; k++)
            {
                sum += matrix[(i * n) + block.Column[k]] = block.Entry[k];
            }

            slack[i] = Math.Max(shift - sum, shift * 1e-16);
        }

        for (var k = 0; k < n; k++)
        {
            var rest = matrix.AsSpan((k * n) + k + 1, n - k - 1);
            pivot[k] = slack[k] + TensorPrimitives.Sum(rest);
            for (var i = k + 1; i < n; i++)
            {
                var multiple = matrix[(i * n) + k] / pivot[k];
                if (multiple > 0)
                {
                    var target = matrix.AsSpan((i * n) + k + 1, rest.Length);
                    TensorPrimitives.MultiplyAdd(rest, multiple, target, target);
                    slack[i] += multiple * slack[k];
                    solution[i] += multiple * solution[k];
                }
            }
        }

        solution[n - 1] /= pivot[n - 1];
        for (var k = n - 2; k >= 0; k--)
        {
            solution[k] =
                (
                    solution[k]
                    + TensorPrimitives.Dot<double>(matrix.AsSpan((k * n) + k + 1, n - k - 1), solution.AsSpan(k + 1))
                ) / pivot[k];
        }
    }
}

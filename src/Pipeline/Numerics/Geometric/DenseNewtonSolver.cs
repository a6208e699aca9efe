using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>
/// Eliminates the multipliers too and factors the positive semidefinite L + J' E^-1 J. For small networks.
/// </summary>
internal sealed class DenseNewtonSolver
{
    private readonly NewtonSystem system;
    private readonly int rows;
    private readonly int size;
    private readonly double[] matrix;
    private readonly double[] vector;
    private readonly double[] jacobian;
    private readonly double[][] budgetRows;
    private readonly double[] budgetRight;
    private readonly double[] budgetCompliance;

    public DenseNewtonSolver(NewtonSystem system)
    {
        this.system = system;
        rows = system.Program.RowCount;
        size = rows + Math.Min(1, system.BorderSize);
        var budgets = system.Program.Budgets.Length;
        matrix = new double[size * size];
        vector = new double[size];
        jacobian = new double[rows * size];
        budgetRows = [.. Enumerable.Range(0, budgets).Select(_ => new double[size])];
        budgetRight = new double[budgets];
        budgetCompliance = new double[budgets];
    }

    public void Solve(Direction direction)
    {
        AssembleFlows();
        for (var i = 0; i < rows; i++)
        {
            Eliminate(Jacobian(i), system.RowCompliance[i], system.RowRight[i]);
        }

        var between = EliminateBudgets();
        DenseCholesky.Factor(matrix, size);
        DenseCholesky.Solve(matrix, size, vector);

        vector.AsSpan(0, rows).CopyTo(direction.LogVector);
        vector.AsSpan(rows).CopyTo(direction.Border);
        for (var b = budgetRows.Length - 1; b >= 0; b--)
        {
            direction.Border[b + 1] =
                ((TensorPrimitives.Dot<double>(budgetRows[b], vector) - budgetRight[b]) / budgetCompliance[b])
                - (b + 1 < budgetRows.Length ? between * direction.Border[b + 2] : 0);
        }

        for (var i = 0; i < rows; i++)
        {
            var excess = TensorPrimitives.Dot<double>(Jacobian(i), vector) - system.RowRight[i];
            for (var b = 1; b < system.BorderSize; b++)
            {
                excess += system.RowBorder[b][i] * direction.Border[b];
            }

            direction.RowDual[i] = excess / system.RowCompliance[i];
        }
    }

    private Span<double> Jacobian(int row) => jacobian.AsSpan(row * size, size);

    private void AssembleFlows()
    {
        Array.Clear(matrix);
        Array.Clear(jacobian);
        system.FlowRight.CopyTo(vector, 0);
        for (var i = 0; i < rows; i++)
        {
            var row = Jacobian(i);
            for (var e = system.Program.RowStart[i]; e < system.Program.RowStart[i + 1]; e++)
            {
                var j = system.Program.Column[e];
                var stiffness = system.RowDual[i] * system.Coupling[e];
                row[j] += system.Coupling[e];
                row[i] -= system.Coupling[e];
                matrix[(i * size) + i] += stiffness;
                matrix[(j * size) + j] += stiffness;
                matrix[(Math.Max(i, j) * size) + Math.Min(i, j)] -= stiffness;
            }

            if (size > rows)
            {
                row[rows] = system.RowBorder[0][i];
                matrix[(rows * size) + i] = system.FlowBorder[0][i];
            }
        }

        if (size > rows)
        {
            matrix[^1] = system.Corner[0];
            vector[rows] = system.BorderRight[0];
        }
    }

    /// <summary>
    /// Reduces the (at most two) budget rows by the network's rows and each other. Returns the multiple between them.
    /// </summary>
    private double EliminateBudgets()
    {
        var between = 0.0;
        for (var b = 0; b < budgetRows.Length; b++)
        {
            var row = budgetRows[b];
            var border = system.RowBorder[b + 1];
            system.FlowBorder[b + 1].CopyTo(row, 0);
            row[rows] = system.Corner[b + 1];
            budgetRight[b] = system.BorderRight[b + 1];
            var own = -system.Corner[(b + 1) * (system.BorderSize + 1)];
            double compliance = own;
            double cross = 0;
            for (var i = 0; i < rows; i++)
            {
                var multiple = border[i] / system.RowCompliance[i];
                TensorPrimitives.MultiplyAdd<double>(Jacobian(i), multiple, row, row);
                budgetRight[b] += multiple * system.RowRight[i];
                compliance -= multiple * border[i];
                cross -= multiple * system.RowBorder[1][i];
            }

            if (b == 1)
            {
                between = cross / budgetCompliance[0];
                TensorPrimitives.MultiplyAdd<double>(budgetRows[0], -between, row, row);
                budgetRight[1] -= between * budgetRight[0];
                compliance -= between * cross;
            }

            budgetCompliance[b] = Math.Max(compliance, own * 1e-15);
            Eliminate(row, budgetCompliance[b], budgetRight[b]);
        }

        return between;
    }

    private void Eliminate(ReadOnlySpan<double> row, double compliance, double right)
    {
        for (var j = 0; j < size; j++)
        {
            if (row[j] != 0)
            {
                var target = matrix.AsSpan(j * size, j + 1);
                TensorPrimitives.MultiplyAdd(row[..(j + 1)], row[j] / compliance, target, target);
                vector[j] += row[j] / compliance * right;
            }
        }
    }
}

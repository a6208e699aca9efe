using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.LeastSquares;

/// <summary>
/// Minimises |target - A e|^2 + |e|^2 with every |e[j]| at most a bound. The dual has one unknown a row, and a region
/// has far fewer days than a city has links, so Newton's method runs there: at the optimum e is A' residual, clipped.
/// </summary>
internal static class BoundedRidge
{
    private const int MaxSteps = 50;

    /// <param name="columns">The columns of A, one after another.</param>
    /// <param name="target">One value a row.</param>
    /// <param name="bound">Above zero.</param>
    public static double[] Solve(double[] columns, double[] target, double bound)
    {
        var rows = target.Length;
        var coefficients = new double[columns.Length / rows];
        var residual = new double[rows];
        var trial = new double[rows];
        var gradient = new double[rows];
        var step = new double[rows];
        var hessian = new double[rows * rows];
        var value = Evaluate(columns, target, bound, residual, coefficients, gradient);
        var tolerance = 1e-9 * TensorPrimitives.Norm<double>(target);
        for (var round = 0; round < MaxSteps && TensorPrimitives.Norm<double>(gradient) > tolerance; round++)
        {
            Array.Clear(hessian);
            for (var j = 0; j < coefficients.Length; j++)
            {
                var column = columns.AsSpan(j * rows, rows);
                for (var k = 0; k < rows && Math.Abs(coefficients[j]) < bound; k++)
                {
                    var row = hessian.AsSpan(k * rows, rows);
                    TensorPrimitives.MultiplyAdd(column, column[k], row, row);
                }
            }

            for (var k = 0; k < rows; k++)
            {
                hessian[k * (rows + 1)] = hessian[k * (rows + 1)] + 1;
                step[k] = -gradient[k];
            }

            DenseCholesky.Factor(hessian, rows);
            DenseCholesky.Solve(hessian, rows, step);
            var before = value;
            for (var length = 1.0; length > 1e-6 && value >= before; length /= 2)
            {
                TensorPrimitives.MultiplyAdd<double>(step, length, residual, trial);
                value = Evaluate(columns, target, bound, trial, coefficients, gradient);
            }

            if (value >= before)
            {
                break;
            }

            trial.CopyTo(residual, 0);
        }

        return coefficients;
    }

    /// <summary>
    /// The negated dual objective at a residual, with the coefficients that belong to it and the gradient.
    /// </summary>
    private static double Evaluate(
        double[] columns,
        double[] target,
        double bound,
        double[] residual,
        double[] coefficients,
        double[] gradient
    )
    {
        TensorPrimitives.Subtract<double>(residual, target, gradient);
        var value =
            (TensorPrimitives.SumOfSquares<double>(residual) / 2) - TensorPrimitives.Dot<double>(residual, target);
        for (var j = 0; j < coefficients.Length; j++)
        {
            var column = columns.AsSpan(j * target.Length, target.Length);
            var pull = TensorPrimitives.Dot<double>(column, residual);
            coefficients[j] = Math.Clamp(pull, -bound, bound);
            value += coefficients[j] * (pull - (coefficients[j] / 2));
            TensorPrimitives.MultiplyAdd<double>(column, coefficients[j], gradient, gradient);
        }

        return value;
    }
}

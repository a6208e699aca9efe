using System.Numerics.Tensors;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Traffic.Delay;

/// <summary>
/// Follows the central path of a <see cref="RedesignBarrier"/> by damped Newton steps that keep the total of the
/// weights.
/// </summary>
internal static class BarrierMethod
{
    private const int MaxSteps = 600;
    private const double Growth = 10;
    private const double WantedGap = 2e-8;
    private const double AcceptedGap = 1e-6;

    /// <summary>Near enough to the path: the square of the Newton decrement.</summary>
    private const double Centred = 0.05;

    /// <summary>
    /// Improves the weights in place. Returns whether they are certified to within 1e-6 of the optimum.
    /// </summary>
    public static bool Minimise(RedesignBarrier barrier, double[] weights)
    {
        var point = barrier.Start(weights);
        var size = point.Length;
        var gradient = new double[size];
        var hessian = new double[size * size];
        var step = new double[size];
        var across = new double[size];
        var trial = new double[size];
        var emphasis = barrier.Terms / barrier.Scale(point);
        var gap = double.PositiveInfinity;
        for (var count = 0; count < MaxSteps && gap > WantedGap && !barrier.IsDone(point); count++)
        {
            barrier.Derivatives(point, emphasis, gradient, hessian);
            DenseCholesky.Factor(hessian, size);

            // The part of the gradient along the total is huge and has no effect; taking it out first saves the digits.
            var weightsOnly = gradient.AsSpan(0, size - 1);
            TensorPrimitives.Subtract(weightsOnly, barrier.TypicalSlope(point, gradient), weightsOnly);
            TensorPrimitives.Negate<double>(gradient, step);
            Array.Fill(across, 1);
            across[^1] = 0;
            DenseCholesky.Solve(hessian, size, step);
            DenseCholesky.Solve(hessian, size, across);
            TensorPrimitives.MultiplyAdd<double>(across, -step[..^1].Sum() / across[..^1].Sum(), step, step);

            var decrement = -TensorPrimitives.Dot<double>(gradient, step);
            var before = barrier.Value(point, emphasis);
            var length = 1.0;
            for (; decrement > Centred && length > 1e-10; length /= 2)
            {
                TensorPrimitives.MultiplyAdd<double>(step, length, point, trial);
                if (barrier.Value(trial, emphasis) < before - (0.01 * length * decrement))
                {
                    trial.CopyTo(point, 0);
                    break;
                }
            }

            if (decrement <= Centred)
            {
                gap = barrier.Terms / (emphasis * barrier.Scale(point));
                emphasis = emphasis * Growth;
            }
            else if (!(length > 1e-10) || double.IsNaN(decrement))
            {
                break;
            }
        }

        barrier.Weights(point).CopyTo(weights, 0);
        return gap <= AcceptedGap;
    }
}

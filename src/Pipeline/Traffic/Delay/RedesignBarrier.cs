using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Traffic.Delay;

/// <summary>What a <see cref="RedesignBarrier"/> minimises.</summary>
internal enum Aim
{
    /// <summary>How far the modes reach outside their range, until they are inside.</summary>
    Stability,
    Sum,
    Largest,
}

/// <summary>
/// The objective times an emphasis, plus logarithmic barriers on the weights' bounds and the modes' range. A point is
/// the free weights and then one level: the violation for <see cref="Aim.Stability"/>, a bound on every centrality for
/// <see cref="Aim.Largest"/>.
/// </summary>
internal sealed class RedesignBarrier(RedesignProblem problem, int[] free, Aim aim)
{
    private readonly WeightedLink[] links = [.. free.Select(e => problem.Links[e])];
    private readonly LinkCalculus calculus = new(
        [.. free.Select(e => (problem.Links[e].From, problem.Links[e].To))],
        problem.InfectionRate
    );
    private double[] fixedWeights = [];

    /// <summary>The number of barrier terms, which over the emphasis bounds the duality gap.</summary>
    public int Terms => (2 * free.Length) + (3 * problem.OwnDecay.Length);

    /// <summary>The ends of the modes' range, each with the sign of the distance from it.</summary>
    private IEnumerable<(double End, int Sign)> Ends =>
        problem.Response.Delay > 0 ? [(problem.Decay, 1), (problem.Response.FastestDecay, -1)] : [(problem.Decay, 1)];

    private double DecayScale =>
        Math.Max(problem.OwnDecay.Max(Math.Abs), problem.InfectionRate * links.Max(link => link.Max));

    public double[] Start(double[] weights)
    {
        fixedWeights = [.. weights];
        var level = aim switch
        {
            Aim.Stability => Redesign.Violation(problem, weights) + DecayScale,
            Aim.Largest => 1.5 * problem.ModesAt(weights).Centrality(problem.Response).Max(),
            _ => 0,
        };
        return [.. free.Select(e => weights[e]), level];
    }

    public double[] Weights(double[] point)
    {
        double[] weights = [.. fixedWeights];
        for (var k = 0; k < free.Length; k++)
        {
            weights[free[k]] = point[k];
        }

        return weights;
    }

    public bool IsDone(double[] point) => aim == Aim.Stability && point[^1] < 0;

    /// <summary>What the gap is measured against.</summary>
    public double Scale(double[] point) =>
        aim switch
        {
            Aim.Stability => DecayScale / 100,
            Aim.Largest => point[^1],
            _ => problem.ModesAt(Weights(point)).Decays.Sum(problem.Response.At),
        };

    /// <summary>The slope of the weight that is farthest from its bounds.</summary>
    public double TypicalSlope(double[] point, double[] gradient) =>
        gradient[
            Enumerable.Range(0, links.Length).MaxBy(k => Math.Min(point[k] - links[k].Min, links[k].Max - point[k]))
        ];

    /// <summary>NaN or infinity outside the domain.</summary>
    public double Value(double[] point, double emphasis)
    {
        var value = -links.Select((link, k) => Math.Log(point[k] - link.Min) + Math.Log(link.Max - point[k])).Sum();
        if (!double.IsFinite(value))
        {
            return value;
        }

        var modes = problem.ModesAt(Weights(point));
        var level = point[^1];
        value -= Ends.Sum(end => modes.Decays.Sum(decay => Math.Log(Distance(decay, end, level))));
        return value
            + aim switch
            {
                Aim.Stability => emphasis * level,
                Aim.Largest => (emphasis * level)
                    - modes.Centrality(problem.Response).Sum(centrality => Math.Log(level - centrality)),
                _ => emphasis * modes.Decays.Sum(problem.Response.At),
            };
    }

    /// <summary>
    /// The gradient is exact. The Hessian, of which the lower triangle is filled, leaves out the response's far poles.
    /// </summary>
    public void Derivatives(double[] point, double emphasis, double[] gradient, double[] hessian)
    {
        var size = point.Length;
        var modes = problem.ModesAt(Weights(point));
        var level = point[^1];
        Array.Clear(hessian);
        for (var k = 0; k < links.Length; k++)
        {
            var below = 1 / (point[k] - links[k].Min);
            var above = 1 / (links[k].Max - point[k]);
            gradient[k] = above - below;
            hessian[k * (size + 1)] = (below * below) + (above * above);
        }

        if (aim == Aim.Sum)
        {
            gradient[^1] = 0;
            hessian[^1] = 1;
        }
        else
        {
            gradient[^1] = emphasis;
            hessian[^1] = 0;
        }

        foreach (var end in Ends)
        {
            var inverse = modes.Apply(decay => 1 / Distance(decay, end, level));
            calculus.AddSlope(inverse, -end.Sign, gradient);
            calculus.AddCurvature(inverse / 2, inverse, hessian);
            if (aim == Aim.Stability)
            {
                var square = inverse * inverse;
                calculus.AddSlope(square, end.Sign, hessian.AsSpan(^size));
                gradient[^1] = gradient[^1] - inverse.Trace();
                hessian[^1] = hessian[^1] + square.Trace();
            }
        }

        if (aim == Aim.Stability)
        {
            return;
        }

        double[] importance =
        [
            .. modes
                .Centrality(problem.Response)
                .Select(centrality => aim == Aim.Sum ? emphasis : 1 / (level - centrality)),
        ];
        foreach (var (pole, weight) in problem.Response.Poles())
        {
            var resolvent = modes.Apply(decay => 1 / Math.Abs(decay - pole));
            calculus.AddCurvature(
                resolvent * Matrix<double>.Build.DiagonalOfDiagonalArray(importance) * resolvent * weight,
                resolvent,
                hessian
            );
        }

        if (aim == Aim.Sum)
        {
            calculus.AddSlope(
                modes.Apply(decay => problem.Response.DividedDifference(decay, decay)),
                emphasis,
                gradient
            );
            return;
        }

        AddCentralityBounds(modes, importance, gradient, hessian);
    }

    private double Distance(double decay, (double End, int Sign) end, double level) =>
        (end.Sign * (decay - end.End)) + (aim == Aim.Stability ? level : 0);

    /// <summary>
    /// The first-order parts of -log(level - centrality), with each centrality's slope by the Daleckii-Krein formula.
    /// </summary>
    private void AddCentralityBounds(Modes modes, double[] importance, double[] gradient, double[] hessian)
    {
        var size = gradient.Length;
        var regions = importance.Length;
        var differences = Matrix<double>.Build.Dense(regions, regions, (k, l) =>
            problem.Response.DividedDifference(modes.Decays[k], modes.Decays[l])
        );
        var slope = new double[size];
        for (var p = 0; p < regions; p++)
        {
            var scaled = modes.Vectors * Matrix<double>.Build.DiagonalOfDiagonalVector(modes.Vectors.Row(p));
            Array.Clear(slope);
            calculus.AddSlope((scaled * differences).TransposeAndMultiply(scaled), importance[p], slope);
            slope[^1] = -importance[p];
            TensorPrimitives.Add<double>(gradient, slope, gradient);
            for (var k = 0; k < size; k++)
            {
                var row = hessian.AsSpan(k * size, k + 1);
                TensorPrimitives.MultiplyAdd<double>(slope.AsSpan(0, k + 1), slope[k], row, row);
            }
        }
    }
}

using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>
/// The primal-dual method of <see cref="InteriorPoint"/> for a <see cref="SmallProgram"/>. Its iterates are feasible,
/// and it goes on from its last answer when the program has changed a little.
/// </summary>
internal sealed class SmallInteriorPoint
{
    private const int MostSteps = 60;

    /// <summary>No step goes further than this share of the way to a bound.</summary>
    private const double ToBoundary = 0.995;

    /// <summary>
    /// A restart moves at most this share of the way into the interior, if that is enough to be feasible.
    /// </summary>
    private const double LongestRetreat = 0.02;

    /// <summary>A variable this near to the bound that is best for it is put there.</summary>
    private const double SnapDistance = 5e-3;

    private readonly SmallProgram program;
    private readonly int size;
    private readonly double[] weight;
    private readonly double[] lowerDual;
    private readonly double[] upperDual;
    private readonly double[] flows;
    private readonly double[] slack;
    private readonly double[] step;
    private readonly double[] trial;
    private readonly double[] jacobian;
    private readonly double[] hessian;
    private readonly double totalPrice;
    private double posynomial;

    /// <param name="program">Its prices and bounds must stay as they are.</param>
    /// <param name="start">Within the bounds. It need not be feasible.</param>
    public SmallInteriorPoint(SmallProgram program, double[] start)
    {
        this.program = program;
        size = start.Length;
        Point = [.. start];
        Multipliers = new double[program.Constraints.Length];
        slack = new double[Multipliers.Length];
        lowerDual = new double[size];
        upperDual = new double[size];
        flows = new double[size];
        step = new double[size];
        trial = new double[size];
        jacobian = new double[Multipliers.Length * size];
        hessian = new double[size * size];
        totalPrice = program.Price.Where((_, k) => program.IsFree(k)).Sum();

        // Each bound's barrier weighs its share of the prices, so that a cheap variable converges as fast as a dear
        // one.
        weight = [.. program.Price.Select((price, k) => program.IsFree(k) ? (price / totalPrice) + (1e-3 / size) : 0)];
    }

    public double[] Point { get; }

    public double[] Multipliers { get; }

    /// <summary>Newton steps so far.</summary>
    public int Steps { get; private set; }

    private double ConstraintWeight => 1.0 / Math.Max(1, slack.Length);

    /// <summary>What a gap is relative to.</summary>
    private double Scale => totalPrice + posynomial;

    /// <summary>
    /// How far the objective at <see cref="Point"/> can be above the optimum, by the dual bound of
    /// <see cref="DualBound"/>: the Lagrangian's tangent is minimised one variable at a time.
    /// </summary>
    public double Gap()
    {
        posynomial = program.Evaluate(Point);
        return GapAsEvaluated();
    }

    /// <summary>Shrinks the gap to a share of what it is, but not below a tolerance.</summary>
    public void Improve(double share, double tolerance)
    {
        var gap = Gap();
        if (totalPrice == 0)
        {
            return;
        }

        var excess = program.Constraints.Append(0).Max();
        var relative = Math.Min(1, Math.Max(gap / Scale, excess));
        if (relative <= tolerance)
        {
            return;
        }

        var wanted = Math.Max(tolerance / 2, share * relative);
        var barrier = Restart(relative);
        for (var taken = 0; taken < MostSteps && GapAsEvaluated() > wanted * Scale; taken++)
        {
            var length = TakeStep(barrier);
            Steps++;
            if (length == 0)
            {
                break;
            }

            barrier = Math.Max(0.05 * wanted * Scale, Math.Max(0.1, 1 - length) * Complementarity());
        }
    }

    /// <summary>The point, with "no restriction" and "at the floor" exact.</summary>
    public double[] Snapped()
    {
        Gap();
        return
        [
            .. Point.Select(
                (value, k) =>
                    Best(k) is var best && IsBound(k, best) && Math.Abs(best - value) < SnapDistance ? best : value
            ),
        ];

        bool IsBound(int k, double value) => value == program.Lower[k] || value == program.Upper[k];
    }

    private double GapAsEvaluated()
    {
        program.Flows(Multipliers, flows);
        var gap = 0.0;
        for (var c = 0; c < slack.Length; c++)
        {
            gap += Multipliers[c] * Math.Abs(program.Constraints[c]);
        }

        for (var k = 0; k < size; k++)
        {
            var best = Best(k);
            gap += (program.Price[k] * (Math.Exp(-Point[k]) - Math.Exp(-best))) + (flows[k] * (Point[k] - best));
        }

        return gap;
    }

    private double Best(int k) =>
        program.IsFree(k) && flows[k] > 0
            ? Math.Clamp(Math.Log(program.Price[k] / flows[k]), program.Lower[k], program.Upper[k])
            : program.Upper[k];

    /// <summary>Moves inside the constraints as they now are, and returns the barrier to go on with.</summary>
    private double Restart(double relativeGap)
    {
        var retreat = Math.Min(LongestRetreat, relativeGap);
        program.Constraints.CopyTo(slack, 0);
        program.Evaluate(program.Inside);
        for (var c = 0; c < slack.Length; c++)
        {
            // A convex constraint lies under its chord.
            var crossing = slack[c] > 0 ? slack[c] / (slack[c] - program.Constraints[c]) : 0;
            retreat = Math.Max(retreat, crossing + ((1 - crossing) * Math.Min(crossing, LongestRetreat)));
        }

        for (var k = 0; k < size; k++)
        {
            Point[k] = double.Lerp(Point[k], program.Inside[k], retreat);
        }

        posynomial = program.Evaluate(Point);
        var barrier = 0.1 * Math.Max(relativeGap, retreat) * Scale;
        for (var c = 0; c < slack.Length; c++)
        {
            Multipliers[c] = Near(
                Multipliers[c],
                barrier * ConstraintWeight / Math.Max(1e-14, -program.Constraints[c])
            );
        }

        for (var k = 0; k < size; k++)
        {
            lowerDual[k] = program.IsFree(k) ? Near(lowerDual[k], barrier * weight[k] / AboveLower(Point, k)) : 0;
            upperDual[k] = program.IsFree(k) ? Near(upperDual[k], barrier * weight[k] / BelowUpper(Point, k)) : 0;
        }

        return barrier;

        static double Near(double dual, double central) => Math.Max(dual, 0.01 * central);
    }

    /// <summary>Returns the share of the Newton step that was taken.</summary>
    private double TakeStep(double barrier)
    {
        var decrease = Direction(barrier);
        var length = 1.0;
        for (var k = 0; k < size; k++)
        {
            var room = step[k] < 0 ? AboveLower(Point, k) : BelowUpper(Point, k);
            length = step[k] == 0 ? length : Math.Min(length, ToBoundary * room / Math.Abs(step[k]));
        }

        for (var c = 0; c < slack.Length; c++)
        {
            length = Rise(c) > 0 ? Math.Min(length, ToBoundary * slack[c] / Rise(c)) : length;
        }

        var before = Merit(Point, barrier);
        for (; length > 1e-10; length *= 0.6)
        {
            TensorPrimitives.MultiplyAdd<double>(step, length, Point, trial);
            posynomial = program.Evaluate(trial);
            if (Merit(trial, barrier) <= before - (1e-4 * length * decrease) + (1e-13 * Scale))
            {
                MoveDuals(barrier);
                trial.CopyTo(Point, 0);
                return length;
            }
        }

        posynomial = program.Evaluate(Point);
        return 0;
    }

    /// <summary>Solves the Newton equations, and returns how fast the merit falls along the step.</summary>
    private double Direction(double barrier)
    {
        program.Curvature(Multipliers, jacobian, hessian);
        for (var k = 0; k < size; k++)
        {
            var slope = program.Price[k] * Math.Exp(-Point[k]);
            step[k] = slope - flows[k];
            if (program.IsFree(k))
            {
                step[k] += barrier * weight[k] * ((1 / AboveLower(Point, k)) - (1 / BelowUpper(Point, k)));
                hessian[k * (size + 1)] +=
                    slope + (lowerDual[k] / AboveLower(Point, k)) + (upperDual[k] / BelowUpper(Point, k));
            }
        }

        for (var c = 0; c < slack.Length; c++)
        {
            slack[c] = Math.Max(1e-14, -program.Constraints[c]);
            var row = jacobian.AsSpan(c * size, size);
            TensorPrimitives.MultiplyAdd(row, Multipliers[c] - (barrier * ConstraintWeight / slack[c]), step, step);
            Outer.Add(row, Multipliers[c] / slack[c], hessian);
        }

        // The factorisation leaves a variable alone whose pivot is zero.
        for (var k = 0; k < size; k++)
        {
            hessian[k * (size + 1)] = program.IsFree(k) ? hessian[k * (size + 1)] : 0;
        }

        step.CopyTo(trial, 0);
        DenseCholesky.Factor(hessian, size);
        DenseCholesky.Solve(hessian, size, step);
        return TensorPrimitives.Dot<double>(trial, step);
    }

    private void MoveDuals(double barrier)
    {
        for (var c = 0; c < slack.Length; c++)
        {
            Multipliers[c] = Moved(Multipliers[c], ConstraintWeight, slack[c], -Rise(c));
        }

        for (var k = 0; k < size; k++)
        {
            lowerDual[k] = program.IsFree(k) ? Moved(lowerDual[k], weight[k], AboveLower(Point, k), step[k]) : 0;
            upperDual[k] = program.IsFree(k) ? Moved(upperDual[k], weight[k], BelowUpper(Point, k), -step[k]) : 0;
        }

        double Moved(double dual, double share, double distance, double change) =>
            Math.Max(0.05 * dual, ((barrier * share) - (dual * change)) / distance);
    }

    /// <summary>The barrier function at a point that was just evaluated. NaN outside the constraints.</summary>
    private double Merit(double[] point, double barrier)
    {
        var logs = 0.0;
        foreach (var constraint in program.Constraints)
        {
            logs += ConstraintWeight * Math.Log(-constraint);
        }

        for (var k = 0; k < size; k++)
        {
            logs += program.IsFree(k) ? weight[k] * Math.Log(AboveLower(point, k) * BelowUpper(point, k)) : 0;
        }

        return program.Cost(point) + posynomial - (barrier * logs);
    }

    /// <summary>The barrier that this point is nearest to.</summary>
    private double Complementarity()
    {
        var sum = 0.0;
        for (var c = 0; c < slack.Length; c++)
        {
            sum -= Multipliers[c] * program.Constraints[c];
        }

        for (var k = 0; k < size; k++)
        {
            sum += (lowerDual[k] * AboveLower(Point, k)) + (upperDual[k] * BelowUpper(Point, k));
        }

        // The weights of the constraints, the lower bounds and the upper bounds each add up to 1.
        return sum / 3;
    }

    private double Rise(int constraint) => TensorPrimitives.Dot<double>(jacobian.AsSpan(constraint * size, size), step);

    private double AboveLower(double[] point, int k) => Math.Max(1e-15, point[k] - program.Lower[k]);

    private double BelowUpper(double[] point, int k) => Math.Max(1e-15, program.Upper[k] - point[k]);
}

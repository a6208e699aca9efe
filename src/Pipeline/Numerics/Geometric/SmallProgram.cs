namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>
/// A geometric program in a few logarithmic factors v, each of which may stand in many terms: minimise
/// <c>sum of Price * (exp(-v) - 1)</c> plus a posynomial, with Lower &lt;= v &lt;= Upper and the logarithms of some
/// further posynomials at most 0. They have too many terms to list, so a subclass evaluates them.
/// </summary>
internal abstract class SmallProgram(int variables, int constraints)
{
    public double[] Lower { get; } = new double[variables];

    /// <summary>Where it equals <see cref="Lower"/>, the variable is fixed.</summary>
    public double[] Upper { get; } = new double[variables];

    /// <summary>Above zero unless the variable is fixed.</summary>
    public double[] Price { get; } = new double[variables];

    /// <summary>Strictly inside every constraint, and inside the bounds of every free variable.</summary>
    public double[] Inside { get; } = new double[variables];

    /// <summary>At the point that was evaluated last. None is above 0 at a feasible one.</summary>
    public double[] Constraints { get; } = new double[constraints];

    public bool IsFree(int variable) => Upper[variable] > Lower[variable];

    public double Cost(double[] point)
    {
        var cost = 0.0;
        for (var k = 0; k < point.Length; k++)
        {
            cost += Price[k] * double.ExpM1(-point[k]);
        }

        return cost;
    }

    /// <summary>Fills <see cref="Constraints"/>, and returns the objective's posynomial.</summary>
    public abstract double Evaluate(double[] point);

    /// <summary>
    /// At the point that was evaluated last: the gradient of the Lagrangian without the cost, which is the posynomial
    /// plus the constraints times their multipliers.
    /// </summary>
    public abstract void Flows(double[] multipliers, double[] flows);

    /// <summary>After <see cref="Flows"/>, with the same multipliers.</summary>
    /// <param name="multipliers">By constraint.</param>
    /// <param name="jacobian">The constraints' gradients, one after another.</param>
    /// <param name="hessian">Of the same Lagrangian, by rows.</param>
    public abstract void Curvature(double[] multipliers, double[] jacobian, double[] hessian);
}

using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>
/// The primal and dual variables, and the values of the constraints at them. Prices are scaled so that the multipliers
/// are near 1. Each barrier term is weighted by its share of the prices, so a hamlet's links converge as fast as a
/// city's.
/// </summary>
internal sealed class Iterate
{
    private readonly double[] logSize;

    public Iterate(GeometricProgram program)
    {
        Program = program;
        var n = program.RowCount;
        var m = program.TermCount;
        var budgets = program.Budgets.Length;
        logSize = new double[m];
        TensorPrimitives.Log<double>(program.Size, logSize);
        LogFactor = new double[m];
        FloorDual = new double[m];
        CeilingDual = new double[m];
        Price = new double[m];
        TermWeight = new double[m];
        Share = new double[m];
        Slope = new double[m];
        LogVector = new double[n];
        RowDual = new double[n];
        RowSlack = new double[n];
        RowWeight = new double[n];
        RowSum = new double[n];
        BudgetDual = new double[budgets];
        BudgetSlack = new double[budgets];
        Spent = new double[Math.Max(1, budgets)];
    }

    public GeometricProgram Program { get; }

    public double[] LogFactor { get; }

    public double[] FloorDual { get; }

    public double[] CeilingDual { get; }

    public double[] LogVector { get; }

    public double LogSharedLimit { get; set; }

    public double[] RowDual { get; }

    public double[] RowSlack { get; }

    public double[] BudgetDual { get; }

    public double[] BudgetSlack { get; }

    /// <summary>
    /// The program's prices over <see cref="CostUnit"/>, or over their budget. Zero for a fixed term.
    /// </summary>
    public double[] Price { get; }

    public double CostUnit { get; set; } = 1;

    public double[] TermWeight { get; }

    public double[] RowWeight { get; }

    /// <summary>Each term's part of its row's limit.</summary>
    public double[] Share { get; }

    /// <summary>The derivative of each term's cost, negated.</summary>
    public double[] Slope { get; }

    /// <summary>At most 1 in a feasible row.</summary>
    public double[] RowSum { get; }

    /// <summary>The scaled cost by account.</summary>
    public double[] Spent { get; }

    public double Objective => Program.MinimisesLimit ? LogSharedLimit : Spent[0];

    public double Infeasibility =>
        Math.Max(TensorPrimitives.Max<double>(RowSum), Program.MinimisesLimit ? Spent.Max() : 0) - 1;

    /// <summary>What a unit of this term's cost counts for in the Lagrangian.</summary>
    public double CostWeight(int term) => BudgetDual.Length == 0 ? 1 : BudgetDual[Program.Account[term]];

    /// <summary>Brings the shares, slopes, row sums and spending up to date with the primal variables.</summary>
    public void Evaluate()
    {
        var rowStart = Program.RowStart;
        var column = Program.Column;
        var account = Program.Account;
        var share = Share;
        var slope = Slope;
        var logFactor = LogFactor;
        var logVector = LogVector;
        var price = Price;
        for (var i = 0; i < logVector.Length; i++)
        {
            var offset = logVector[i] + (Program.Limit[i] is { } own ? Math.Log(own) : LogSharedLimit);
            for (var e = rowStart[i]; e < rowStart[i + 1]; e++)
            {
                share[e] = logSize[e] + logFactor[e] + (logVector[column[e]] - offset);
            }
        }

        TensorPrimitives.Exp<double>(share, share);
        for (var i = 0; i < logVector.Length; i++)
        {
            RowSum[i] = TensorPrimitives.Sum<double>(share.AsSpan(rowStart[i]..rowStart[i + 1]));
        }

        if (Program.Shape == CostShape.Logarithmic)
        {
            price.CopyTo(slope, 0);
            Spent[0] = -TensorPrimitives.Dot<double>(price, logFactor);
            return;
        }

        TensorPrimitives.Negate<double>(logFactor, slope);
        TensorPrimitives.Exp<double>(slope, slope);
        TensorPrimitives.Multiply<double>(slope, price, slope);
        double first = 0;
        double second = 0;
        for (var e = 0; e < slope.Length; e++)
        {
            if (account[e] == 0)
            {
                first += slope[e] - price[e];
            }
            else
            {
                second += slope[e] - price[e];
            }
        }

        Spent[^1] = second;
        Spent[0] = Spent.Length == 1 ? first + second : first;
    }

    /// <summary>
    /// The weighted mean of slack times multiplier: the barrier parameter that this point is nearest to.
    /// </summary>
    public double Complementarity()
    {
        var sum =
            TensorPrimitives.Dot<double>(RowDual, RowSlack)
            + TensorPrimitives.Dot<double>(FloorDual, LogFactor)
            - TensorPrimitives.Dot<double>(FloorDual, Program.Floor)
            - TensorPrimitives.Dot<double>(CeilingDual, LogFactor);
        for (var b = 0; b < BudgetDual.Length; b++)
        {
            sum += BudgetDual[b] * BudgetSlack[b];
        }

        return sum
            / (
                TensorPrimitives.Sum<double>(RowWeight)
                + (2 * TensorPrimitives.Sum<double>(TermWeight))
                + BudgetDual.Length
            );
    }
}

namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>
/// The Newton equations after every term's own variables are eliminated in closed form:
/// <code>
///   L dy + J' dm = FlowRight        dy: change in log w;  dm: change in the row multipliers
///   J dy - E dm  = RowRight         E diagonal; J has the network's pattern; L is a Laplacian
/// </code>
/// Row i of J is the sum of Coupling * (dy[column] - dy[i]), and L has the same weights times the row's multiplier.
/// With budgets, a dense border adds the shared limit (unknown 0) and one multiplier a budget.
/// </summary>
internal sealed class NewtonSystem
{
    private readonly Iterate point;

    public NewtonSystem(Iterate point)
    {
        this.point = point;
        var n = point.Program.RowCount;
        var m = point.Program.TermCount;
        BorderSize = point.Program.MinimisesLimit ? 1 + point.Program.Budgets.Length : 0;
        Coupling = new double[m];
        Gradient = new double[m];
        Compliance = new double[m];
        RowCompliance = new double[n];
        FlowRight = new double[n];
        RowRight = new double[n];
        FlowBorder = [.. Enumerable.Range(0, BorderSize).Select(_ => new double[n])];
        RowBorder = [.. Enumerable.Range(0, BorderSize).Select(_ => new double[n])];
        Corner = new double[BorderSize * BorderSize];
        BorderRight = new double[BorderSize];
    }

    public GeometricProgram Program => point.Program;

    public double[] RowDual => point.RowDual;

    public double[] RowWeight => point.RowWeight;

    public int BorderSize { get; }

    /// <summary>By term: its share, less what the term itself gives way. Zero on the diagonal.</summary>
    public double[] Coupling { get; }

    /// <summary>By term: the derivative of the barrier Lagrangian.</summary>
    public double[] Gradient { get; }

    /// <summary>By term: one over the second derivative. Zero for a fixed term.</summary>
    public double[] Compliance { get; }

    /// <summary>The diagonal of E.</summary>
    public double[] RowCompliance { get; }

    public double[] FlowRight { get; }

    public double[] RowRight { get; }

    public double[][] FlowBorder { get; }

    public double[][] RowBorder { get; }

    public double[] Corner { get; }

    public double[] BorderRight { get; }

    public void Assemble(double barrier)
    {
        Array.Clear(FlowRight);
        StartBorder(barrier);
        for (var i = 0; i < Program.RowCount; i++)
        {
            AssembleRow(i, barrier);
        }
    }

    private void AssembleRow(int i, double barrier)
    {
        var rowStart = Program.RowStart;
        var column = Program.Column;
        var floor = Program.Floor;
        var logFactor = point.LogFactor;
        var share = point.Share;
        var slope = point.Slope;
        var weight = point.TermWeight;
        var floorDual = point.FloorDual;
        var ceilingDual = point.CeilingDual;
        var flowRight = FlowRight;
        var curvature = Program.Shape == CostShape.Reciprocal ? 1.0 : 0.0;
        var dual = point.RowDual[i];
        double rowCompliance = 0;
        double pull = 0;
        double outflow = 0;
        for (var e = rowStart[i]; e < rowStart[i + 1]; e++)
        {
            var flow = dual * share[e];
            double gradient = 0;
            double compliance = 0;
            double kept = 1;
            if (weight[e] > 0)
            {
                var overFloor = 1 / (logFactor[e] - floor[e]);
                var overCeiling = -1 / logFactor[e];
                var cost = point.CostWeight(e) * slope[e];
                var stiffness = (curvature * cost) + (floorDual[e] * overFloor) + (ceilingDual[e] * overCeiling);
                gradient = flow - cost + (barrier * weight[e] * (overCeiling - overFloor));
                compliance = 1 / (stiffness + flow);
                kept = stiffness * compliance;
            }

            Gradient[e] = gradient;
            Compliance[e] = compliance;
            Coupling[e] = share[e] * kept;
            rowCompliance += share[e] * share[e] * compliance;
            pull += share[e] * compliance * gradient;
            if (BorderSize > 0)
            {
                AddToBorder(i, e, flow);
            }

            if (column[e] == i)
            {
                Coupling[e] = 0;
                continue;
            }

            var expected = flow * (1 - (compliance * gradient));
            flowRight[column[e]] -= expected;
            outflow += expected;
        }

        flowRight[i] += outflow;
        RowCompliance[i] = rowCompliance + (point.RowSlack[i] / dual);
        RowRight[i] = 1 - point.RowSum[i] - (barrier * point.RowWeight[i] / dual) + pull;
    }

    private void StartBorder(double barrier)
    {
        Array.Clear(Corner);
        for (var b = 0; b < BorderSize; b++)
        {
            Array.Clear(FlowBorder[b]);
            Array.Clear(RowBorder[b]);
            BorderRight[b] = b == 0 ? -1 : 1 - point.Spent[b - 1] - (barrier / point.BudgetDual[b - 1]);
            Corner[(b * BorderSize) + b] = b == 0 ? 0 : -point.BudgetSlack[b - 1] / point.BudgetDual[b - 1];
        }
    }

    private void AddToBorder(int row, int term, double flow)
    {
        var origin = Program.Column[term];
        var b = 1 + Program.Account[term];
        var give = point.Slope[term] * Compliance[term];
        RowBorder[b][row] += point.Share[term] * give;
        Corner[(b * BorderSize) + b] -= point.Slope[term] * give;
        BorderRight[b] -= give * Gradient[term];
        var stiffness = point.RowDual[row] * Coupling[term];
        var shared = Program.Limit[row] is null;
        if (shared)
        {
            RowBorder[0][row] -= Coupling[term];
            Corner[0] += stiffness;
            Corner[b * BorderSize] = Corner[b] -= flow * give;
            BorderRight[0] += flow * (1 - (Compliance[term] * Gradient[term]));
        }

        if (origin != row)
        {
            FlowBorder[b][origin] += flow * give;
            FlowBorder[b][row] -= flow * give;
            FlowBorder[0][origin] -= shared ? stiffness : 0;
            FlowBorder[0][row] += shared ? stiffness : 0;
        }
    }
}

/// <summary>The solution of a <see cref="NewtonSystem"/>.</summary>
internal sealed class Direction(int rows, int borderSize)
{
    public double[] LogVector { get; } = new double[rows];

    public double[] RowDual { get; } = new double[rows];

    /// <summary>The shared limit's logarithm, then the budgets' multipliers.</summary>
    public double[] Border { get; } = new double[borderSize];
}

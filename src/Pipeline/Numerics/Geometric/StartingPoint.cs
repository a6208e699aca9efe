namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>A well-centred first iterate. It need not be feasible.</summary>
internal static class StartingPoint
{
    /// <summary>No barrier weight falls below this fraction of an even share.</summary>
    private const double LeastWeight = 1e-3;

    public static Iterate For(GeometricProgram program)
    {
        var point = new Iterate(program);
        ScalePrices(point);
        for (var e = 0; e < program.TermCount; e++)
        {
            point.LogFactor[e] = Math.Max(program.Floor[e] / 2, -1);
        }

        point.Evaluate();
        if (program.MinimisesLimit)
        {
            point.LogSharedLimit = Math.Log(point.RowSum.Where((_, i) => program.Limit[i] is null).Max());
            point.Evaluate();
        }

        for (var i = 0; i < program.RowCount; i++)
        {
            point.RowSlack[i] = Math.Max(1 - point.RowSum[i], 0.5);
            point.RowDual[i] = point.RowWeight[i] / point.RowSlack[i];
        }

        for (var e = 0; e < program.TermCount; e++)
        {
            if (point.TermWeight[e] > 0)
            {
                point.FloorDual[e] = point.TermWeight[e] / (point.LogFactor[e] - program.Floor[e]);
                point.CeilingDual[e] = point.TermWeight[e] / -point.LogFactor[e];
            }
        }

        for (var b = 0; b < program.Budgets.Length; b++)
        {
            point.BudgetSlack[b] = Math.Max(1, point.Spent[b]);
            point.BudgetDual[b] = 1 / point.BudgetSlack[b];
        }

        return point;
    }

    private static void ScalePrices(Iterate point)
    {
        var program = point.Program;
        var total = new double[Math.Max(1, program.Budgets.Length)];
        for (var e = 0; e < program.TermCount; e++)
        {
            total[AccountOf(e)] += program.Floor[e] < 0 ? program.Price[e] : 0;
        }

        point.CostUnit = program.MinimisesLimit ? 1 : total[0];
        for (var i = 0; i < program.RowCount; i++)
        {
            point.RowWeight[i] = LeastWeight / program.RowCount;
            for (var e = program.RowStart[i]; e < program.RowStart[i + 1]; e++)
            {
                if (program.Floor[e] < 0)
                {
                    point.Price[e] = program.Price[e] / (program.MinimisesLimit ? program.Budgets[AccountOf(e)] : total[0]);
                    point.TermWeight[e] = (program.Price[e] / total[AccountOf(e)]) + (LeastWeight / program.TermCount);
                    point.RowWeight[i] += point.TermWeight[e];
                }
            }
        }

        int AccountOf(int term) => program.MinimisesLimit ? program.Account[term] : 0;
    }
}

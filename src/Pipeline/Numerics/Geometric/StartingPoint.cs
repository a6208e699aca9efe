namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>A well-centred first iterate. It need not be feasible.</summary>
internal static class StartingPoint
{
    /// <summary>No barrier weight falls below this fraction of an even share.</summary>
    private const double LeastWeight = 1e-3;

    /// <param name="program">What to solve.</param>
    /// <param name="dearest">A term that costs more can hardly move, and counts as this in the scale and the barrier.
    /// With budgets, it is relative to them.</param>
    public static Iterate For(GeometricProgram program, double dearest)
    {
        var point = new Iterate(program);
        ScalePrices(point, dearest);
        for (var e = 0; e < program.TermCount; e++)
        {
            point.LogFactor[e] = Math.Max(
                program.Floor[e] / 2,
                program.Price[e] > 0 ? -Counted(program, e, dearest) / program.Price[e] : -1
            );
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

    private static double Counted(GeometricProgram program, int term, double dearest) =>
        Math.Min(
            program.Price[term],
            program.MinimisesLimit && program.Floor[term] < 0
                ? dearest * program.Budgets[program.Account[term]]
                : dearest
        );

    private static void ScalePrices(Iterate point, double dearest)
    {
        var program = point.Program;
        var total = new double[Math.Max(1, program.Budgets.Length)];
        for (var e = 0; e < program.TermCount; e++)
        {
            total[AccountOf(e)] += program.Floor[e] < 0 ? Counted(program, e, dearest) : 0;
        }

        point.CostUnit = program.MinimisesLimit ? 1 : total[0];
        for (var i = 0; i < program.RowCount; i++)
        {
            point.RowWeight[i] = LeastWeight / program.RowCount;
            for (var e = program.RowStart[i]; e < program.RowStart[i + 1]; e++)
            {
                if (program.Floor[e] < 0)
                {
                    point.Price[e] =
                        program.Price[e] / (program.MinimisesLimit ? program.Budgets[AccountOf(e)] : total[0]);
                    point.TermWeight[e] =
                        (Counted(program, e, dearest) / total[AccountOf(e)]) + (LeastWeight / program.TermCount);
                    point.RowWeight[i] += point.TermWeight[e];
                }
            }
        }

        int AccountOf(int term) => program.MinimisesLimit ? program.Account[term] : 0;
    }
}

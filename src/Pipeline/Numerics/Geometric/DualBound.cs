namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>
/// A bound on the optimum from the dual program. Multiplier times share is a flow along each link. When the flows
/// balance in every region, w drops out of the Lagrangian and each term can be minimised alone; what imbalance is left
/// is added to the gap.
/// </summary>
internal static class DualBound
{
    /// <summary>The duality gap in the iterate's scaled units.</summary>
    public static double Gap(Iterate point)
    {
        var program = point.Program;
        var imbalance = new double[program.RowCount];
        double gap = 0;
        double sharedFlow = 0;
        for (var i = 0; i < program.RowCount; i++)
        {
            var total = point.RowDual[i] * point.RowSum[i];
            gap += total * Math.Abs(Math.Log(point.RowSum[i]));
            sharedFlow += program.Limit[i] is null ? total : 0;
            for (var e = program.RowStart[i]; e < program.RowStart[i + 1]; e++)
            {
                var flow = point.RowDual[i] * point.Share[e];
                if (program.Column[e] != i)
                {
                    imbalance[i] += flow;
                    imbalance[program.Column[e]] -= flow;
                }

                gap += point.TermWeight[e] > 0 ? Regret(point, e, flow) : 0;
            }
        }

        for (var b = 0; b < program.Budgets.Length; b++)
        {
            gap += point.BudgetDual[b] * Math.Abs(1 - point.Spent[b]);
        }

        return gap + imbalance.Sum(Math.Abs) + (program.MinimisesLimit ? Math.Abs(sharedFlow - 1) : 0);
    }

    /// <summary>The v at which a term's cost plus flow * v is least.</summary>
    public static double BestLogFactor(Iterate point, int term, double flow)
    {
        var price = point.CostWeight(term) * point.Price[term];
        var floor = point.Program.Floor[term];
        return flow <= price ? 0
            : point.Program.Shape == CostShape.Logarithmic ? floor
            : Math.Max(floor, Math.Log(price / flow));
    }

    private static double Regret(Iterate point, int term, double flow)
    {
        var current = point.LogFactor[term];
        var best = BestLogFactor(point, term, flow);
        var extraCost =
            point.Program.Shape == CostShape.Logarithmic
                ? point.Price[term] * (best - current)
                : point.Slope[term] - (point.Price[term] * (best == 0 ? 1 : Math.Exp(-best)));
        return (point.CostWeight(term) * extraCost) + (flow * (current - best));
    }
}

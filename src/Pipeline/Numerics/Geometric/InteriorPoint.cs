namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>A primal-dual interior-point method for a strictly feasible <see cref="GeometricProgram"/>.</summary>
internal static class InteriorPoint
{
    private const int MaxIterations = 200;
    private const int DenseUpTo = 60;
    private const int DenseFallbackUpTo = 4000;
    private const double WantedGap = 1e-8;
    private const double AcceptedGap = 1e-6;
    private const double AcceptedInfeasibility = 1e-9;

    /// <summary>In a second attempt, the highest price that sets the scale, over the optimum or the budget.</summary>
    private const double Dearest = 100;

    /// <summary>
    /// The scale comes from the prices. When they span many orders of magnitude the optimum may be far below it, and is
    /// then found again on its own scale.
    /// </summary>
    public static GeometricSolution Solve(GeometricProgram program)
    {
        var best = Solve(program, double.PositiveInfinity);
        for (var again = 0; again < 3 && !(best.Solution.Converged && best.RelativeGap <= AcceptedGap); again++)
        {
            var rescaled = Solve(program, Dearest * (program.MinimisesLimit ? 1 : best.Cost));
            if (rescaled.Solution.Gap >= best.Solution.Gap)
            {
                break;
            }

            best = rescaled;
        }

        return best.Solution;
    }

    private static Attempt Solve(GeometricProgram program, double dearest)
    {
        var point = StartingPoint.For(program, dearest);
        var system = new NewtonSystem(point);
        var direction = new Direction(program.RowCount, system.BorderSize);
        var step = new Step(point, system);
        var dense = program.RowCount <= DenseUpTo ? new DenseNewtonSolver(system) : null;
        var iterative = dense is null ? new IterativeNewtonSolver(system) : null;
        Attempt? best = null;
        var length = 0.5;
        var barrier = 1.0;

        for (var iteration = 1; iteration <= MaxIterations; iteration++)
        {
            barrier = NextBarrier(point, barrier, length);
            system.Assemble(barrier);
            if (dense is null && !iterative!.TrySolve(direction, barrier) && program.RowCount <= DenseFallbackUpTo)
            {
                dense = new DenseNewtonSolver(system);
            }

            dense?.Solve(direction);
            length = step.Take(direction, barrier);
            if (!double.IsFinite(point.Infeasibility))
            {
                break;
            }

            if (barrier > AcceptedGap * Math.Max(1, point.Objective) || point.Infeasibility > AcceptedInfeasibility)
            {
                continue;
            }

            var gap = DualBound.Gap(point);
            var reported = gap * point.CostUnit / Math.Max(1, point.Objective * point.CostUnit);
            if (best is null || reported < best.Solution.Gap)
            {
                var solution = new GeometricSolution(
                    SnapToBounds(point),
                    [.. point.LogVector],
                    reported,
                    reported <= AcceptedGap,
                    iteration
                );
                best = new Attempt(
                    solution,
                    point.Objective * point.CostUnit,
                    program.MinimisesLimit ? gap : gap / point.Objective
                );
            }

            var relative = program.MinimisesLimit ? gap : gap / Math.Max(point.Objective, 1e-3);
            if (best.Solution.Converged && (relative <= WantedGap || iteration > best.Solution.Iterations + 3))
            {
                break;
            }
        }

        return best
            ?? new Attempt(
                new GeometricSolution(
                    [.. program.Floor],
                    new double[program.RowCount],
                    1,
                    Converged: false,
                    MaxIterations
                ),
                point.CostUnit,
                double.PositiveInfinity
            );
    }

    /// <summary>
    /// Falls tenfold after a full step and less after a short one, and never far ahead of feasibility.
    /// </summary>
    private static double NextBarrier(Iterate point, double barrier, double lastLength)
    {
        var centred = Math.Max(0.1, 1 - lastLength) * point.Complementarity();
        return Math.Max(Math.Max(centred, Math.Min(barrier, 0.01 * point.Infeasibility)), 1e-15);
    }

    /// <summary>
    /// The iterate stays strictly inside its bounds, but "no restriction" should read as exactly 1. A term whose best
    /// value is a bound goes there, as long as that moves no row and no cost by more than the solver's tolerance.
    /// </summary>
    private static double[] SnapToBounds(Iterate point)
    {
        const double Allowance = 2e-8;
        var program = point.Program;
        double[] logFactor = [.. point.LogFactor];
        var costLeft = Allowance * (program.MinimisesLimit ? 0.05 : point.Objective);
        for (var i = 0; i < program.RowCount; i++)
        {
            var rowLeft = 1 + Allowance - point.RowSum[i];
            for (var e = program.RowStart[i]; e < program.RowStart[i + 1]; e++)
            {
                var bound =
                    point.TermWeight[e] > 0 ? DualBound.BestLogFactor(point, e, point.RowDual[i] * point.Share[e]) : 0;
                if (bound == 0 && point.Share[e] * double.ExpM1(-logFactor[e]) is var added && added <= rowLeft)
                {
                    logFactor[e] = 0;
                    rowLeft = rowLeft - added;
                }
                else if (
                    bound == program.Floor[e]
                    && point.Slope[e] * double.ExpM1(logFactor[e] - bound) is var paid
                    && paid <= costLeft
                )
                {
                    logFactor[e] = bound;
                    costLeft = costLeft - paid;
                }
            }
        }

        return logFactor;
    }

    private sealed record Attempt(GeometricSolution Solution, double Cost, double RelativeGap);
}

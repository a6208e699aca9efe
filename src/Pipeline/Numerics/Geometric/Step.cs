namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>Recovers the eliminated variables from a <see cref="Direction"/> and moves the iterate along it.</summary>
internal sealed class Step(Iterate point, NewtonSystem system)
{
    /// <summary>
    /// No term's share changes by more than this in its logarithm: beyond it the linear model of exp is worthless.
    /// </summary>
    private const double LargestLogChange = 2;

    private const double ToBoundary = 0.99;

    private readonly double[] change = new double[point.Program.TermCount];

    /// <summary>Returns the fraction of the Newton step taken.</summary>
    public double Take(Direction direction, double barrier)
    {
        var length = Math.Min(RecoverTerms(direction), LongestForRows(direction, barrier));
        for (var i = 0; i < point.Program.RowCount; i++)
        {
            MoveTerms(i, length, barrier);
            point.LogVector[i] += length * direction.LogVector[i];
            Move(
                ref point.RowSlack[i],
                ref point.RowDual[i],
                direction.RowDual[i],
                barrier * point.RowWeight[i],
                length
            );
        }

        for (var b = 0; b < point.BudgetDual.Length; b++)
        {
            Move(ref point.BudgetSlack[b], ref point.BudgetDual[b], direction.Border[b + 1], barrier, length);
        }

        point.LogSharedLimit += system.BorderSize > 0 ? length * direction.Border[0] : 0;
        point.Evaluate();
        return length;
    }

    /// <summary>The change in one of two complementary variables, given the change in the other.</summary>
    private static double Complement(double value, double other, double otherChange, double target) =>
        ((target - (value * otherChange)) / other) - value;

    private static double Longest(double value, double change) =>
        change < 0 ? -ToBoundary * value / change : double.PositiveInfinity;

    private static double Longest(double slack, double dual, double dualChange, double target) =>
        Math.Min(Longest(dual, dualChange), Longest(slack, Complement(slack, dual, dualChange, target)));

    private static void Move(ref double slack, ref double dual, double dualChange, double target, double length)
    {
        slack += length * Complement(slack, dual, dualChange, target);
        dual += length * dualChange;
    }

    private double LongestForRows(Direction direction, double barrier)
    {
        var length = 1.0;
        for (var i = 0; i < point.Program.RowCount; i++)
        {
            length = Math.Min(
                length,
                Longest(point.RowSlack[i], point.RowDual[i], direction.RowDual[i], barrier * point.RowWeight[i])
            );
        }

        for (var b = 0; b < point.BudgetDual.Length; b++)
        {
            length = Math.Min(
                length,
                Longest(point.BudgetSlack[b], point.BudgetDual[b], direction.Border[b + 1], barrier)
            );
        }

        return length;
    }

    private double RecoverTerms(Direction direction)
    {
        var largest = LargestLogChange;
        for (var i = 0; i < point.Program.RowCount; i++)
        {
            largest = double.MaxNumber(largest, RecoverTerms(i, direction));
        }

        return LargestLogChange / largest;
    }

    /// <summary>Returns the most that the direction moves the logarithm of one of the row's shares by itself.</summary>
    private double RecoverTerms(int row, Direction direction)
    {
        var program = point.Program;
        var column = program.Column;
        var share = point.Share;
        var logVector = direction.LogVector;
        var own = logVector[row] + (program.Limit[row] is null ? direction.Border[0] : 0);
        var dual = point.RowDual[row];
        var dualChange = direction.RowDual[row];
        var largest = 0.0;
        for (var e = program.RowStart[row]; e < program.RowStart[row + 1]; e++)
        {
            var shift = logVector[column[e]] - own;
            var relief = system.BorderSize > 0 ? point.Slope[e] * direction.Border[1 + program.Account[e]] : 0;
            change[e] =
                -system.Compliance[e] * (system.Gradient[e] + (share[e] * ((dual * shift) + dualChange)) - relief);
            largest = Math.Abs(shift) > largest ? Math.Abs(shift) : largest;
        }

        return largest;
    }

    /// <summary>
    /// Each term stops short of its own bounds instead of shortening the step for all: among 200,000 links
    /// one is always about to reach a bound. The next step mends the residual that this leaves.
    /// </summary>
    private void MoveTerms(int row, double length, double barrier)
    {
        var floor = point.Program.Floor;
        var logFactor = point.LogFactor;
        var weight = point.TermWeight;
        var floorDual = point.FloorDual;
        var ceilingDual = point.CeilingDual;
        for (var e = point.Program.RowStart[row]; e < point.Program.RowStart[row + 1]; e++)
        {
            if (weight[e] > 0)
            {
                var aboveFloor = logFactor[e] - floor[e];
                var belowCeiling = -logFactor[e];
                var target = barrier * weight[e];
                floorDual[e] = MoveDual(floorDual[e], length * Complement(floorDual[e], aboveFloor, change[e], target));
                ceilingDual[e] = MoveDual(
                    ceilingDual[e],
                    length * Complement(ceilingDual[e], belowCeiling, -change[e], target)
                );
                var moved =
                    logFactor[e] + double.ClampNative(length * change[e], -Room(aboveFloor), Room(belowCeiling));
                logFactor[e] = moved > floor[e] ? moved : logFactor[e];
            }
        }

        static double MoveDual(double dual, double by) => dual + double.MaxNative(by, -ToBoundary * dual);
        static double Room(double distance) => double.MinNative(ToBoundary * distance, LargestLogChange);
    }
}

namespace EpiNet.Pipeline.Numerics.Spectral;

/// <summary>
/// Inverse iteration shifted by the Collatz-Wielandt upper bound (Noda, 1971). The vector stays positive and the bound
/// falls quadratically, also on nearly reducible networks, where power iteration stalls.
/// </summary>
internal static class NodaIteration
{
    private const int MaxSteps = 300;
    private const int DenseUpTo = 120;
    private const int DenseFallbackUpTo = 5000;

    /// <summary>
    /// A step that changes the entries' proportions by more than this shows that the vector is not yet near.
    /// </summary>
    private const double FarOff = 1e6;

    public static Radius Run(ScaledBlock block)
    {
        var dense = block.Size <= DenseUpTo ? new DenseShiftedSolver(block) : null;
        var iterative = dense is null ? new IterativeShiftedSolver(block) : null;
        var tolerance = dense is null ? 1e-10 : 1e-13;
        var update = new double[block.Size];
        Array.Fill(update, 1);
        var bounds = block.Rescale(update);
        var farOff = true;

        for (
            var step = 0;
            step < MaxSteps && (farOff || bounds.Upper - bounds.Lower > tolerance * bounds.Upper);
            step++
        )
        {
            if (farOff)
            {
                Relax(block, bounds.Upper * (1 + (tolerance / 8)), update);
                bounds = block.Rescale(update);
            }

            var shift = bounds.Upper * (1 + (tolerance / 8));
            if (dense is null && !iterative!.TrySolve(shift, update))
            {
                if (block.Size > DenseFallbackUpTo)
                {
                    break;
                }

                dense = new DenseShiftedSolver(block);
            }

            dense?.Solve(shift, update);
            bounds = block.Rescale(update);
            farOff = update.Max() > FarOff * update.Min();
        }

        return bounds;
    }

    /// <summary>
    /// A Gauss-Seidel sweep each way at the upper bound. It never raises that bound, and it brings regions far from the
    /// worst one down by many orders of magnitude, which inverse iteration does only step by step.
    /// </summary>
    private static void Relax(ScaledBlock block, double shift, double[] update)
    {
        const double SmallestUpdate = 1e-60;
        Array.Fill(update, 1);
        for (var visit = 0; visit < 2 * block.Size; visit++)
        {
            var i = visit < block.Size ? visit : (2 * block.Size) - 1 - visit;
            var inflow = block.Product(block.RowStart[i], block.RowStart[i + 1], update);
            update[i] = Math.Clamp(inflow / (shift - block.Diagonal[i]), SmallestUpdate, 1);
        }
    }
}

using System.Runtime.Intrinsics;

namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>
/// The network part of a <see cref="NewtonSystem"/> as a symmetric matrix of 2-by-2 blocks, one a pair of linked
/// regions. Only the lower triangle is stored: the forward sweep gathers from it and the backward sweep scatters.
/// </summary>
internal sealed class BlockMatrix
{
    /// <summary>
    /// Adding a constant to log w changes nothing, so L is singular until its diagonal is raised by this fraction.
    /// </summary>
    private const double Damping = 1e-10;

    private readonly NewtonSystem system;
    private readonly int rows;
    private readonly int[] pairStart;
    private readonly int[] partner;
    private readonly int[] pairOfTerm;
    private readonly Pair[] pairs;
    private readonly Pair[] diagonal;
    private readonly Pair[] inverse;

    public BlockMatrix(NewtonSystem system)
    {
        this.system = system;
        var program = system.Program;
        rows = program.RowCount;

        // A row of this pattern ends with its self link, whose block stays zero and is skipped by the sweeps.
        var lower = LinkPattern.Create(rows, Pairs(program));
        pairStart = lower.RowStart;
        partner = lower.From;
        pairOfTerm = new int[program.TermCount];
        foreach (var (term, pair) in Pairs(program).Index())
        {
            pairOfTerm[term] = lower.Find(pair.Lower, pair.Higher);
        }

        pairs = new Pair[lower.LinkCount];
        diagonal = new Pair[rows];
        inverse = new Pair[rows];
        Scale = new double[2 * rows];
    }

    /// <summary>
    /// The unit of each equation's residual: what the next iterate can tolerate, so that small regions count as much as
    /// large ones.
    /// </summary>
    public double[] Scale { get; }

    public void Refresh(double barrier)
    {
        var wanted = 100 * barrier;
        Array.Clear(pairs);
        Array.Clear(diagonal);
        for (var i = 0; i < rows; i++)
        {
            AddRow(i);
        }

        // On the diagonal a block is [Laplacian, Inward; Inward, Outward].
        for (var i = 0; i < rows; i++)
        {
            ref var block = ref diagonal[i];
            block.Laplacian = block.Laplacian > 0 ? block.Laplacian * (1 + Damping) : 1;
            block.Outward = -system.RowCompliance[i];
            var determinant = (block.Laplacian * block.Outward) - (block.Inward * block.Inward);
            inverse[i].Laplacian = block.Outward / determinant;
            inverse[i].Inward = -block.Inward / determinant;
            inverse[i].Outward = block.Laplacian / determinant;
            Scale[2 * i] = Math.Min(block.Laplacian, wanted * system.RowWeight[i]);
            Scale[(2 * i) + 1] = Math.Min((system.RowDual[i] * system.RowCompliance[i]) - block.Inward, wanted);
        }
    }

    /// <summary>Solves (D + Lower) result = vector.</summary>
    public void SweepForward(double[] vector, double[] result)
    {
        for (var i = 0; i < rows; i++)
        {
            var row = pairs.AsSpan(pairStart[i], pairStart[i + 1] - pairStart[i] - 1);
            var partners = partner.AsSpan(pairStart[i], row.Length);
            var both = Vector128<double>.Zero;
            var outward = 0.0;
            for (var k = 0; k < row.Length; k++)
            {
                var j = 2 * partners[k];
                both += Vector128.Create(row[k].Laplacian, row[k].Inward) * result[j];
                outward += row[k].Outward * result[j + 1];
            }

            Apply(inverse[i], vector[2 * i] - both[0] - outward, vector[(2 * i) + 1] - both[1], result, i);
        }
    }

    /// <summary>Solves (D + Upper) result = vector.</summary>
    public void SweepBack(double[] vector, double[] result)
    {
        vector.CopyTo(result, 0);
        for (var i = rows - 1; i >= 0; i--)
        {
            Apply(inverse[i], result[2 * i], result[(2 * i) + 1], result, i);
            var logVector = result[2 * i];
            var dual = result[(2 * i) + 1];
            var row = pairs.AsSpan(pairStart[i], pairStart[i + 1] - pairStart[i] - 1);
            var partners = partner.AsSpan(pairStart[i], row.Length);
            for (var k = 0; k < row.Length; k++)
            {
                var j = 2 * partners[k];
                result[j] -= (row[k].Laplacian * logVector) + (row[k].Inward * dual);
                result[j + 1] -= row[k].Outward * logVector;
            }
        }
    }

    public void MultiplyDiagonal(double[] vector, double[] result)
    {
        for (var i = 0; i < rows; i++)
        {
            Apply(diagonal[i], vector[2 * i], vector[(2 * i) + 1], result, i);
        }
    }

    /// <summary>By term: the two regions that it joins.</summary>
    private static IEnumerable<(int Lower, int Higher)> Pairs(GeometricProgram program)
    {
        for (var i = 0; i < program.RowCount; i++)
        {
            for (var e = program.RowStart[i]; e < program.RowStart[i + 1]; e++)
            {
                yield return (Math.Min(i, program.Column[e]), Math.Max(i, program.Column[e]));
            }
        }
    }

    private void AddRow(int i)
    {
        var column = system.Program.Column;
        var coupling = system.Coupling;
        var dual = system.RowDual[i];
        var total = 0.0;
        for (var e = system.Program.RowStart[i]; e < system.Program.RowStart[i + 1]; e++)
        {
            ref var pair = ref pairs[pairOfTerm[e]];
            var stiffness = dual * coupling[e];
            pair.Laplacian -= stiffness;
            (column[e] < i ? ref pair.Inward : ref pair.Outward) = coupling[e];
            diagonal[column[e]].Laplacian += stiffness;
            total += coupling[e];
        }

        diagonal[i].Laplacian += dual * total;
        diagonal[i].Inward = -total;
    }

    private static void Apply(in Pair block, double first, double second, double[] result, int region)
    {
        result[2 * region] = (block.Laplacian * first) + (block.Inward * second);
        result[(2 * region) + 1] = (block.Inward * first) + (block.Outward * second);
    }

    /// <summary>For regions i above j: L[i,j], J[i,j] and J[j,i].</summary>
    private struct Pair
    {
        public double Laplacian;
        public double Inward;
        public double Outward;
    }
}

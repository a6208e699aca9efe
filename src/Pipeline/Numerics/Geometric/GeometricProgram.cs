namespace EpiNet.Pipeline.Numerics.Geometric;

/// <summary>How the cost of a term grows as its logarithmic factor v falls below zero.</summary>
internal enum CostShape
{
    /// <summary>price * (exp(-v) - 1): Hota, section 6.2.</summary>
    Reciprocal,

    /// <summary>price * -v: Preciado's cost of traffic.</summary>
    Logarithmic,
}

/// <summary>
/// Scale down the entries ("terms") of a non-negative matrix until a positive vector w has, in every row i,
/// <c>sum of Size * exp(v) * w[Column] / w[i] &lt;= limit</c>, with Floor &lt;= v &lt;= 0.
/// Without budgets, the total cost is minimised. With them, the limit shared by the rows that have none of their own
/// is. Every term must lie inside a strongly connected component, or the best w does not exist.
/// </summary>
internal sealed record GeometricProgram
{
    /// <summary>The terms of row i are those from RowStart[i] up to RowStart[i + 1]. No row is empty.</summary>
    public required int[] RowStart { get; init; }

    /// <summary>Ascending within a row; only the diagonal may repeat.</summary>
    public required int[] Column { get; init; }

    /// <summary>The unrestricted value of each term, above zero.</summary>
    public required double[] Size { get; init; }

    /// <summary>The least v. Zero fixes the term.</summary>
    public required double[] Floor { get; init; }

    /// <summary>Above zero unless the term is fixed.</summary>
    public required double[] Price { get; init; }

    /// <summary>The budget that each term draws on.</summary>
    public required byte[] Account { get; init; }

    /// <summary>A row's own limit, or null where it takes the shared one.</summary>
    public required double?[] Limit { get; init; }

    /// <summary>Each above zero, and drawn on by at least one free term.</summary>
    public double[] Budgets { get; init; } = [];

    public CostShape Shape { get; init; } = CostShape.Reciprocal;

    public int RowCount => Limit.Length;

    public int TermCount => Column.Length;

    public bool MinimisesLimit => Budgets.Length > 0;
}

/// <summary>The best point found.</summary>
/// <param name="LogFactor">v, by term.</param>
/// <param name="LogVector">log w, by row.</param>
/// <param name="Gap">
/// The duality gap, over the objective where that is above 1. The objective is the cost, or the limit's logarithm.
/// </param>
/// <param name="Converged">Whether the point is feasible and its gap is at most 1e-6.</param>
/// <param name="Iterations">Newton steps taken.</param>
internal sealed record GeometricSolution(
    double[] LogFactor,
    double[] LogVector,
    double Gap,
    bool Converged,
    int Iterations
);

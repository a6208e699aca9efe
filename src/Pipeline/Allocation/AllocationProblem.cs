using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Allocation;

/// <summary>The range of one rate and what it costs to go from the free end to the other.</summary>
internal readonly record struct Lever(double Min, double Max, double Weight)
{
    /// <summary>Bounds closer than this, relatively, count as equal.</summary>
    private const double Narrowest = 1e-9;

    public bool IsFixed => Max - Min <= Narrowest * Max;

    /// <summary>
    /// Lowering costs nothing without a weight, and also when Min is zero: that is the limit of Hota's cost.
    /// </summary>
    public bool IsGratis => !IsFixed && (Weight == 0 || Min == 0);

    /// <summary>The cost is Price * (Max / value - 1): Hota, section 6.2, times the weight.</summary>
    public double Price => IsFixed || IsGratis ? 0 : Weight * Min / (Max - Min);

    /// <summary>
    /// For a recovery rate: Hota's lever on 1 - recovery, the share that stays infected, which behaves like a contact
    /// rate.
    /// </summary>
    public Lever Complement => new(1 - Max, 1 - Min, Weight);

    public double CostAt(double value) => Price == 0 ? 0 : Price * (Max - value) / value;

    public Lever Times(double scale) => this with { Min = Min * scale, Max = Max * scale };

    /// <summary>The part of the range below a ceiling. Going on from there costs what it did before.</summary>
    public Lever AtMost(double ceiling) =>
        ceiling >= Max ? this : new Lever(Min, Math.Max(Min, ceiling), Weight - CostAt(Math.Max(Min, ceiling)));
}

/// <summary>What may be changed to hold growth down: Hota (16) and (17) without their goals.</summary>
/// <param name="Links">The network.</param>
/// <param name="Susceptible">By region.</param>
/// <param name="Contact">By link: its rate.</param>
/// <param name="Recovery">By region: its recovery rate, which is free at Min and dearest at Max.</param>
internal sealed record AllocationProblem(LinkPattern Links, double[] Susceptible, Lever[] Contact, Lever[] Recovery)
{
    public Rates Unrestricted =>
        new(Links, Array.ConvertAll(Contact, lever => lever.Max), [.. Recovery.Select(lever => lever.Min)]);

    public Rates Strictest =>
        new(
            Links,
            Array.ConvertAll(Contact, lever => lever.IsFixed ? lever.Max : lever.Min),
            [.. Recovery.Select(lever => lever.Complement.IsFixed ? lever.Min : lever.Max)]
        );

    public double ContactCost(Rates rates)
    {
        var cost = 0.0;
        for (var link = 0; link < Contact.Length; link++)
        {
            cost += Contact[link].CostAt(rates.Contact[link]);
        }

        return cost;
    }

    public double RecoveryCost(Rates rates) =>
        rates.Recovery.Select((rate, i) => Recovery[i].Complement.CostAt(Sir.StillInfected(rate))).Sum();
}

internal enum SolverStatus
{
    Optimal,

    /// <summary>The answer meets the constraints, with no proof that it is the best.</summary>
    Feasible,
    Infeasible,

    /// <summary>The solver stopped before it could certify an answer.</summary>
    Stalled,
}

/// <summary>An answer to an <see cref="AllocationProblem"/>.</summary>
/// <param name="Status">When infeasible, the rates are the strictest allowed.</param>
/// <param name="Rates">The rates to bring about.</param>
/// <param name="Growth">
/// Recomputed from <paramref name="Rates"/> by an eigensolver, not taken from the optimiser.
/// </param>
/// <param name="Cost">Of contacts and recovery together.</param>
/// <param name="Gap">The duality gap.</param>
/// <param name="Iterations">Newton steps; zero when the answer needed none.</param>
/// <param name="LogVector">The logarithm of Hota's w: a good start for eigensolvers on nearby matrices.</param>
internal sealed record AllocationResult(
    SolverStatus Status,
    Rates Rates,
    double Growth,
    double Cost,
    double Gap,
    int Iterations,
    double[]? LogVector
);

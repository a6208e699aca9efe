using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Geometric;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Allocation;

/// <summary>
/// Hota's two geometric programs. The cases without an interior are settled here, the rest by the interior-point
/// method.
/// </summary>
internal static class Allocator
{
    /// <summary>A limit this close, relatively, to the least reachable growth leaves no room to optimise in.</summary>
    private const double Tight = 1e-9;

    /// <summary>How far, relatively, the recomputed growth may exceed the limit.</summary>
    public const double GrowthTolerance = 1e-7;

    /// <summary>Hota (17): the least cost at which growth is at most the limit.</summary>
    public static AllocationResult MinCost(AllocationProblem problem, double maxGrowth)
    {
        var result = MinCost(problem, [.. Enumerable.Repeat(maxGrowth, problem.Links.RegionCount)]);
        var missed = result.Status == SolverStatus.Optimal && result.Growth > maxGrowth * (1 + GrowthTolerance);
        return missed ? result with { Status = SolverStatus.Stalled } : result;
    }

    /// <summary>Hota (17) with a limit for each row of (17b).</summary>
    public static AllocationResult MinCost(AllocationProblem problem, double[] limits)
    {
        var unrestricted = problem.Unrestricted;
        var strictest = problem.Strictest;
        var free = OverLimits(problem, unrestricted, limits);
        if (Perron.RadiiNearOne(problem.Links, free, StrongComponents.Of(problem.Links, free)).Max() <= 1)
        {
            return Exact(problem, unrestricted, SolverStatus.Optimal);
        }

        var settled = WithGratisLevers(problem);
        var loosest = OverLimits(problem, settled, limits);
        var components = StrongComponents.Of(problem.Links, loosest);
        var least = Perron.RadiiNearOne(problem.Links, OverLimits(problem, strictest, limits), components);
        if (least.Max() > 1 + Tight)
        {
            return Exact(problem, strictest, SolverStatus.Infeasible);
        }

        var most = Perron.RadiiNearOne(problem.Links, loosest, components);
        var open = Enumerable
            .Range(0, problem.Links.RegionCount)
            .Where(i => most[components.ComponentOf[i]] > 1 + Tight)
            .ToArray();
        double?[] eased =
        [
            .. limits.Select((limit, i) => limit * Math.Max(1, least[components.ComponentOf[i]] + Tight)),
        ];
        return Solve(problem, settled, new AllocationProgram(problem, settled, components, open, eased, budgets: null));
    }

    /// <summary>Hota (16): the least growth within two budgets.</summary>
    /// <param name="problem">The levers.</param>
    /// <param name="contactBudget">For all links.</param>
    /// <param name="recoveryBudget">For all regions.</param>
    /// <param name="ownLimits">
    /// Rows held to a limit of their own and left out of the objective. They must be within the budgets' reach.
    /// </param>
    public static AllocationResult MinGrowth(
        AllocationProblem problem,
        double contactBudget,
        double recoveryBudget,
        double?[]? ownLimits = null
    )
    {
        var settled = WithGratisLevers(problem);
        var matrix = settled.GrowthMatrix(problem.Susceptible);
        var components = StrongComponents.Of(problem.Links, matrix);
        var open = Enumerable
            .Range(0, problem.Links.RegionCount)
            .Where(i => matrix[problem.Links.Self(i)] > 0 || components.Members[components.ComponentOf[i]].Length > 1)
            .ToArray();
        var budgets = (
            contactBudget > 0 ? contactBudget : (double?)null,
            recoveryBudget > 0 ? recoveryBudget : (double?)null
        );
        var limits = ownLimits ?? new double?[problem.Links.RegionCount];
        return Solve(problem, settled, new AllocationProgram(problem, settled, components, open, limits, budgets));
    }

    private static AllocationResult Solve(AllocationProblem problem, Rates settled, AllocationProgram program)
    {
        if (!program.HasChoices)
        {
            return Exact(problem, settled, SolverStatus.Optimal);
        }

        var solution = InteriorPoint.Solve(program.Program);
        var (rates, logVector) = program.Read(solution);
        return new AllocationResult(
            solution.Converged ? SolverStatus.Optimal : SolverStatus.Stalled,
            rates,
            rates.Growth(problem.Susceptible, logVector),
            problem.ContactCost(rates) + problem.RecoveryCost(rates),
            solution.Gap,
            solution.Iterations,
            logVector
        );
    }

    private static AllocationResult Exact(AllocationProblem problem, Rates rates, SolverStatus status) =>
        new(
            status,
            rates,
            rates.Growth(problem.Susceptible),
            problem.ContactCost(rates) + problem.RecoveryCost(rates),
            0,
            0,
            null
        );

    private static Rates WithGratisLevers(AllocationProblem problem) =>
        new(
            problem.Links,
            Array.ConvertAll(problem.Contact, lever => lever.IsGratis ? lever.Min : lever.Max),
            [.. problem.Recovery.Select(lever => lever.Complement.IsGratis ? lever.Max : lever.Min)]
        );

    /// <summary>
    /// The growth matrix with each row over its limit. The limits can be met exactly when its radius is at most 1.
    /// </summary>
    private static double[] OverLimits(AllocationProblem problem, Rates rates, double[] limits) =>
        problem.Links.DivideRows(rates.GrowthMatrix(problem.Susceptible), limits);
}

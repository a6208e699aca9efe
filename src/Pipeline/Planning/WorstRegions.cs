using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// Growth is set by the worst region, so one region at its floor would let all the others off. Such a region is pinned
/// there and given a limit of its own: its row's sum with every link at its floor, which it can always reach.
/// </summary>
internal sealed class WorstRegions
{
    private readonly AllocationProblem problem;
    private readonly Rates strictest;

    public WorstRegions(AllocationProblem problem)
    {
        this.problem = problem;
        strictest = problem.Strictest;
        Attainable = new AttainableGrowth(problem.Links, strictest.GrowthMatrix(problem.Susceptible));
    }

    public AttainableGrowth Attainable { get; }

    private IEnumerable<int> Regions => Enumerable.Range(0, problem.Links.RegionCount);

    /// <summary>The least cost that holds every other region to the limit.</summary>
    public AllocationResult MinCost(double limit, int[] pinned) =>
        pinned.Length == 0
            ? Allocator.MinCost(problem, limit)
            : Costed(Allocator.MinCost(Pin(pinned), Attainable.Limits(limit, pinned)));

    /// <summary>The least growth, with what the worst regions cannot use spent on the next worst.</summary>
    public AllocationResult MinGrowth(double contactBudget, double recoveryBudget)
    {
        if (problem.ContactCost(strictest) <= contactBudget && problem.RecoveryCost(strictest) <= recoveryBudget)
        {
            return Costed(Allocator.MinGrowth(Pin([.. Regions], inflows: true), 0, 0));
        }

        // Pinning one more region is right as long as the level that the rest reach is at or below its floor. That is
        // monotone.
        int[] order = [.. Regions.OrderByDescending(i => Attainable.OwnLimits[i])];
        var best = Allocator.MinGrowth(problem, contactBudget, recoveryBudget);
        var enough = 0;
        var tooMany = best.Growth <= Attainable.OwnLimits[order[0]] ? order.Length : 1;
        while (tooMany - enough > 1)
        {
            var count = Math.Min((2 * enough) + 1, (enough + tooMany) / 2);
            var trial = WithPinned(order[..count], contactBudget, recoveryBudget);
            if (trial is not null && GrowthAmong(trial, order[count..]) <= Attainable.OwnLimits[order[count - 1]])
            {
                enough = count;
                best = trial;
            }
            else
            {
                tooMany = count;
            }
        }

        return best;
    }

    /// <summary>Null if the budgets do not surely cover the pinned regions.</summary>
    private AllocationResult? WithPinned(int[] pinned, double contactBudget, double recoveryBudget)
    {
        var surely = Pin(pinned, inflows: true).Unrestricted;
        if (problem.ContactCost(surely) > contactBudget || problem.RecoveryCost(surely) > recoveryBudget)
        {
            return null;
        }

        var rest = Pin(pinned);
        var result = Allocator.MinGrowth(
            rest,
            contactBudget - problem.ContactCost(rest.Unrestricted),
            recoveryBudget - problem.RecoveryCost(rest.Unrestricted),
            OwnLimits(pinned)
        );
        return result.Status == SolverStatus.Optimal ? Costed(result) : null;
    }

    /// <summary>The growth among some regions, leaving the others out.</summary>
    private double GrowthAmong(AllocationResult result, int[] regions)
    {
        var matrix = result.Rates.GrowthMatrix(problem.Susceptible);
        foreach (var i in Regions.Except(regions))
        {
            problem.Links.Row(matrix, i).Clear();
        }

        return Perron.Radius(problem.Links, matrix, result.LogVector);
    }

    private AllocationProblem Pin(int[] regions, bool inflows = false)
    {
        Lever[] contact = [.. problem.Contact];
        Lever[] recovery = [.. problem.Recovery];
        foreach (var i in regions)
        {
            recovery[i] = recovery[i] with { Min = strictest.Recovery[i] };
            for (var link = problem.Links.RowStart[i]; link < problem.Links.RowStart[i + 1]; link++)
            {
                contact[link] =
                    inflows || problem.Links.IsSelf(link)
                        ? contact[link] with
                        {
                            Max = strictest.Contact[link],
                        }
                        : contact[link];
            }
        }

        return problem with
        {
            Contact = contact,
            Recovery = recovery,
        };
    }

    private double?[] OwnLimits(int[] pinned)
    {
        var limits = new double?[problem.Links.RegionCount];
        Array.ForEach(pinned, i => limits[i] = Attainable.OwnLimits[i]);
        return limits;
    }

    private AllocationResult Costed(AllocationResult result) =>
        result with
        {
            Cost = problem.ContactCost(result.Rates) + problem.RecoveryCost(result.Rates),
        };
}

using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// Growth is set by the worst region, so one region at its floor would let all the others off. Such a region is pinned
/// there and given a limit of its own: its row's sum with every link at its floor, which it can always reach.
/// </summary>
internal sealed class WorstRegions
{
    /// <summary>Leaves the solver an interior.</summary>
    private const double Room = 1e-6;

    private readonly AllocationProblem problem;
    private readonly Rates strictest;
    private readonly double[] alone;
    private readonly double[] reachable;

    public WorstRegions(AllocationProblem problem)
    {
        this.problem = problem;
        strictest = problem.Strictest;
        var (links, matrix) = (problem.Links, strictest.GrowthMatrix(problem.Susceptible));
        alone = [.. Regions.Select(i => matrix[links.Self(i)])];
        reachable = [.. Regions.Select(i => System.Numerics.Tensors.TensorPrimitives.Sum<double>(links.Row(matrix, i)) * (1 + Room))];
    }

    private IEnumerable<int> Regions => Enumerable.Range(0, problem.Links.RegionCount);

    /// <summary>The regions that cannot be brought to the limit: those that fail alone, and then any that fail together.</summary>
    public int[] Beyond(double limit)
    {
        var pinned = Regions.Where(i => alone[i] > limit).ToHashSet();
        var matrix = Allocator.OverLimits(problem, strictest, [.. Regions.Select(i => pinned.Contains(i) ? reachable[i] : limit)]);
        var components = StrongComponents.Of(problem.Links, matrix);
        var radii = Perron.Right(problem.Links, matrix, components).Radii;
        return [.. Regions.Where(i => pinned.Contains(i) || (radii[components.ComponentOf[i]] > 1 && reachable[i] > limit))];
    }

    /// <summary>The least cost that holds every other region to the limit.</summary>
    public AllocationResult MinCost(double limit, int[] pinned)
    {
        if (pinned.Length == 0)
        {
            return Allocator.MinCost(problem, limit);
        }

        double[] limits = [.. OwnLimits(pinned).Select(own => own ?? limit)];
        return Costed(Allocator.MinCost(Pin(pinned), limits));
    }

    /// <summary>The least growth, with what the worst regions cannot use spent on the next worst.</summary>
    public AllocationResult MinGrowth(double contactBudget, double recoveryBudget)
    {
        if (problem.ContactCost(strictest) <= contactBudget && problem.RecoveryCost(strictest) <= recoveryBudget)
        {
            return Costed(Allocator.MinGrowth(Pin([.. Regions], inflows: true), 0, 0));
        }

        // Pinning one more region is right as long as the level that the rest reach is at or below its floor. That is monotone.
        int[] order = [.. Regions.OrderByDescending(i => reachable[i])];
        var best = Allocator.MinGrowth(problem, contactBudget, recoveryBudget);
        var (enough, tooMany) = (0, best.Growth <= reachable[order[0]] ? order.Length : 1);
        while (tooMany - enough > 1)
        {
            var count = Math.Min((2 * enough) + 1, (enough + tooMany) / 2);
            var trial = WithPinned(order[..count], contactBudget, recoveryBudget);
            (enough, tooMany, best) = trial is not null && Level(trial, order[count..]) <= reachable[order[count - 1]]
                ? (count, tooMany, trial)
                : (enough, count, best);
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
            rest, contactBudget - problem.ContactCost(rest.Unrestricted), recoveryBudget - problem.RecoveryCost(rest.Unrestricted), OwnLimits(pinned));
        return result.Status == SolverStatus.Optimal ? Costed(result) : null;
    }

    /// <summary>The growth among some regions, leaving the others out.</summary>
    private double Level(AllocationResult result, int[] regions)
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
        Lever[] contact = [.. problem.Contact], recovery = [.. problem.Recovery];
        foreach (var i in regions)
        {
            recovery[i] = recovery[i] with { Min = strictest.Recovery[i] };
            for (var link = problem.Links.RowStart[i]; link < problem.Links.RowStart[i + 1]; link++)
            {
                contact[link] = inflows || problem.Links.IsSelf(link) ? contact[link] with { Max = strictest.Contact[link] } : contact[link];
            }
        }

        return problem with { Contact = contact, Recovery = recovery };
    }

    private double?[] OwnLimits(int[] pinned)
    {
        var limits = new double?[reachable.Length];
        Array.ForEach(pinned, i => limits[i] = reachable[i]);
        return limits;
    }

    private AllocationResult Costed(AllocationResult result) =>
        result with { Cost = problem.ContactCost(result.Rates) + problem.RecoveryCost(result.Rates) };
}

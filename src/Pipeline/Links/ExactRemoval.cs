namespace EpiNet.Pipeline.Links;

/// <summary>
/// Branch and bound. Each branch removes one link and keeps for good those that were more sensitive. Once the kept
/// links alone have a radius no better than the best answer, no later branch can win, which prunes all but a few at
/// each level.
/// </summary>
internal sealed class ExactRemoval
{
    private const int MostRegions = 40;

    /// <summary>In links visited by eigensolves: a few seconds.</summary>
    private const double Work = 4e7;

    private readonly LinkRemovalProblem problem;
    private readonly int size;
    private readonly double[] kept;
    private readonly double[] scratch;
    private PrunedNetwork best;
    private double branchesLeft;

    private ExactRemoval(PrunedNetwork incumbent)
    {
        problem = incumbent.Problem;
        best = incumbent;
        size = incumbent.Problem.Links.RegionCount;
        kept = new double[size * size];
        scratch = new double[size * size];
        branchesLeft = Work / (problem.Links.LinkCount + (10.0 * size));
        for (var i = 0; i < size; i++)
        {
            kept[i * (size + 1)] = problem.Reproduction[problem.Links.Self(i)];
        }
    }

    /// <summary>The best set found, and whether the search was complete.</summary>
    public static (PrunedNetwork Best, bool Proved) Search(PrunedNetwork whole, PrunedNetwork incumbent)
    {
        if (whole.Problem.Links.RegionCount > MostRegions)
        {
            return (incumbent, false);
        }

        var search = new ExactRemoval(incumbent);
        var proved = search.Explore(whole);
        return (search.best, proved);
    }

    private bool Explore(PrunedNetwork network)
    {
        if (network.Radius < best.Radius * (1 - 1e-12))
        {
            best = network;
        }

        var complete = true;
        var keptHere = new List<int>();
        foreach (var link in network.BudgetLeft > 0 ? network.BySensitivity() : [])
        {
            var entry = (problem.Links.To[link] * size) + problem.Links.From[link];
            if (kept[entry] > 0)
            {
                continue;
            }

            if (!KeptRadiusIsBelow(best.Radius * (1 - 1e-12)))
            {
                break;
            }

            if (--branchesLeft < 0 || (network.Without(link) is { } pruned && !Explore(pruned)))
            {
                complete = false;
                break;
            }

            kept[entry] = problem.Reproduction[link];
            keptHere.Add(entry);
        }

        keptHere.ForEach(entry => kept[entry] = 0);
        return complete;
    }

    /// <summary>True exactly when every pivot of bound I - K is positive.</summary>
    private bool KeptRadiusIsBelow(double bound)
    {
        kept.CopyTo(scratch, 0);
        for (var k = 0; k < size; k++)
        {
            var pivot = bound - scratch[k * (size + 1)];
            if (pivot <= 0)
            {
                return false;
            }

            for (var i = k + 1; i < size; i++)
            {
                var multiple = scratch[(i * size) + k] / pivot;
                for (var j = k + 1; j < size && multiple > 0; j++)
                {
                    scratch[(i * size) + j] += multiple * scratch[(k * size) + j];
                }
            }
        }

        return true;
    }
}

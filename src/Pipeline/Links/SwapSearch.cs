namespace EpiNet.Pipeline.Links;

/// <summary>
/// Improves a set of removed links by exact re-evaluation: first every single swap that looks promising, then putting
/// a few back at random and choosing again. It stops after a fixed amount of work, not of time, so its answer is
/// repeatable.
/// </summary>
internal sealed class SwapSearch(Random random)
{
    /// <summary>In links visited by eigensolves: about a second.</summary>
    private const double Work = 8e6;

    private const int Candidates = 4;
    private const int MostRestored = 5;

    private double evaluationsLeft;

    public PrunedNetwork Improve(PrunedNetwork best)
    {
        var links = best.Problem.Links;
        evaluationsLeft = Work / (links.LinkCount + (10.0 * links.RegionCount));
        best = Swap(best);
        for (var fruitless = 0; fruitless < 10 * best.Removed.Count && evaluationsLeft > 0; fruitless++)
        {
            int[] removed = [.. best.Removed];
            random.Shuffle(removed);
            var trial = Refill(best.Restoring(removed[..Math.Min(removed.Length, random.Next(2, MostRestored + 1))]));
            if (IsBetter(trial, best))
            {
                best = Swap(trial);
                fruitless = 0;
            }
        }

        return best;
    }

    private static bool IsBetter(PrunedNetwork trial, PrunedNetwork best) =>
        trial.Radius < best.Radius * (1 - LinkRemovalProblem.Tie);

    private PrunedNetwork Swap(PrunedNetwork best)
    {
        for (var (unchanged, turn) = (0, 0); unchanged < best.Removed.Count && evaluationsLeft > 0; unchanged++)
        {
            var restored = best.Restoring([best.Removed[turn]]);
            if (Options(restored, Candidates).MinBy(option => option.Radius) is { } trial && IsBetter(trial, best))
            {
                best = trial;
                unchanged = 0;
            }

            turn = (turn + 1) % best.Removed.Count;
        }

        return best;
    }

    /// <summary>The first choice is by lot, or the links just restored would mostly be taken out again.</summary>
    private PrunedNetwork Refill(PrunedNetwork network)
    {
        for (
            var first = true;
            network.BudgetLeft > 0 && Options(network, first ? 2 * Candidates : 2) is { Count: > 0 } options;
            first = false
        )
        {
            network = first ? options[random.Next(options.Count)] : options.MinBy(option => option.Radius)!;
        }

        return network;
    }

    private List<PrunedNetwork> Options(PrunedNetwork network, int count)
    {
        evaluationsLeft -= 2 + Math.Min(count, Candidates);
        return [.. network.BySensitivity().Select(network.Without).OfType<PrunedNetwork>().Take(count)];
    }
}

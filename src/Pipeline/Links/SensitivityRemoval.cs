namespace EpiNet.Pipeline.Links;

/// <summary>Liu (10), which prints min for max: remove the links to which the radius is most sensitive.</summary>
internal static class SensitivityRemoval
{
    /// <param name="problem">The matrix and the budget.</param>
    /// <param name="stepSize">How many links go before the eigenvectors are computed again.</param>
    public static LinkRanking Rank(LinkRemovalProblem problem, int stepSize = 1)
    {
        var network = new PrunedNetwork(problem);
        for (var removed = 1; removed > 0 && network.BudgetLeft > 0;)
        {
            var wanted = Math.Min(stepSize, network.BudgetLeft);
            removed = 0;
            foreach (var link in network.BySensitivity())
            {
                if (network.TryRemove(link) && ++removed == wanted)
                {
                    break;
                }
            }
        }

        return network.Ranking;
    }
}

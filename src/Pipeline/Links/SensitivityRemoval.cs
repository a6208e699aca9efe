namespace EpiNet.Pipeline.Links;

/// <summary>Liu (10), which prints min for max: remove the links to which the radius is most sensitive.</summary>
internal static class SensitivityRemoval
{
    /// <summary>Spends the rest of the budget, or as much of it as there are links on cycles.</summary>
    /// <param name="network">Where to start.</param>
    /// <param name="stepSize">How many links go before the eigenvectors are computed again.</param>
    public static PrunedNetwork Prune(PrunedNetwork network, int stepSize = 1)
    {
        for (PrunedNetwork? before = null; network != before && network.BudgetLeft > 0; )
        {
            before = network;
            foreach (var link in before.BySensitivity())
            {
                network = network.Without(link) ?? network;
                if (network.BudgetLeft == 0 || network.Removed.Count - before.Removed.Count == stepSize)
                {
                    break;
                }
            }
        }

        return network;
    }
}

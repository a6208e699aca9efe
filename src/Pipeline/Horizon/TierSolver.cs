namespace EpiNet.Pipeline.Horizon;

/// <summary>
/// A <see cref="HorizonProblem"/> in tiers. Each region first answers its neighbours' courses freely. Then those that
/// miss a limit only tighten, which must end.
/// </summary>
internal static class TierSolver
{
    private const int FreeRounds = 2;
    private const int MostRounds = 12;

    /// <summary>In regions times the beginnings that each keeps.</summary>
    private const int Work = 400;
    private const int Widest = 12;

    /// <param name="problem">Its ranges of contacts are not used.</param>
    /// <param name="choices">By region.</param>
    /// <param name="start">Without tiers. It gives the neighbours' first courses.</param>
    /// <returns>By region, then week: the tier.</returns>
    public static int[][] Solve(HorizonProblem problem, IReadOnlyList<TierChoice> choices, HorizonSolution start)
    {
        var courses = RegionCourse.All(problem);
        var neighbours = new Neighbours(problem.Rates, courses);
        var width = Math.Clamp(Work / courses.Length, 2, Widest);
        TierSearch[] searches =
        [
            .. courses.Select((course, i) => new TierSearch(problem, problem.Regions[i], course, choices[i])),
        ];
        var tiers = new int[courses.Length][];
        var changed = new bool[courses.Length];
        neighbours.Run(
            [.. start.Contact.Zip(start.Travel, (contact, travel) => contact.Concat(travel).ToArray())],
            1e-3
        );
        for (var round = 0; round < MostRounds && (round <= FreeRounds || changed.Contains(true)); round++)
        {
            neighbours.ForEach(i =>
            {
                var isFree = round < FreeRounds;
                changed[i] = isFree || !searches[i].Keeps(tiers[i]);
                if (changed[i])
                {
                    tiers[i] = searches[i].Cheapest(width, isFree ? new int[problem.Weeks] : tiers[i]);
                }
            });
            neighbours.Run([.. searches.Zip(tiers, (search, own) => search.Factors(own))], 1e-4);
        }

        return tiers;
    }
}

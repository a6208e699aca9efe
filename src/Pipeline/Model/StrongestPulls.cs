using System.Numerics;

namespace EpiNet.Pipeline.Model;

/// <summary>
/// Finds the regions that draw one most: by population over distance squared, or by population alone without
/// coordinates. A k-d tree rules out whole areas that are too far for their largest region, so a search does not visit
/// every region.
/// </summary>
internal sealed class StrongestPulls
{
    /// <summary>
    /// Centres nearer than this count as this far apart, so that twins do not take all of each other's trips.
    /// </summary>
    private const double NearestKilometres = 10;

    private const int RegionsInLeaf = 16;

    /// <summary>Boxes are in single precision, so a distance to one is taken as this much shorter.</summary>
    private const double SlackKilometres = 0.01;

    private readonly IReadOnlyList<Region> regions;
    private readonly bool byDistance;
    private readonly Vector3[] points;
    private readonly Area root;

    public StrongestPulls(IReadOnlyList<Region> regions, bool byDistance)
    {
        this.regions = regions;
        this.byDistance = byDistance;
        points = [.. regions.Select(region => byDistance ? region.Location!.Value.InSpace() : Vector3.Zero)];
        root = Divide([.. Enumerable.Range(0, regions.Count)]);
    }

    /// <summary>The strongest first. Of two equal pulls the earlier region wins.</summary>
    public List<(int Region, double Pull)> On(int origin, int count)
    {
        var found = new List<(int Region, double Pull)>();
        var waiting = new PriorityQueue<(Area? Area, int Region), (double MinusPull, int First)>();
        waiting.Enqueue((root, 0), default);

        // An area waits with the most that it could pull, so a region comes out only when nothing left can beat it.
        while (found.Count < count && waiting.TryDequeue(out var next, out var priority))
        {
            if (next.Area is null)
            {
                found.Add((next.Region, -priority.MinusPull));
                continue;
            }

            foreach (var part in next.Area.Parts)
            {
                waiting.Enqueue((part, 0), (-MostPull(origin, part), part.First));
            }

            foreach (var member in next.Area.Members.Where(member => member != origin))
            {
                var kilometres = byDistance
                    ? regions[origin].Location!.Value.KilometresTo(regions[member].Location!.Value)
                    : 0;
                waiting.Enqueue((null, member), (-Pull(regions[member].Population, kilometres), member));
            }
        }

        return found;
    }

    private static double Pull(double population, double kilometres) =>
        population / Math.Pow(Math.Max(NearestKilometres, kilometres), 2);

    /// <summary>A straight line through the Earth is never longer than the way over it.</summary>
    private double MostPull(int origin, Area area) =>
        Pull(
            area.LargestPopulation,
            Vector3.Distance(points[origin], Vector3.Clamp(points[origin], area.Low, area.High)) - SlackKilometres
        );

    private Area Divide(int[] members)
    {
        var low = members.Select(i => points[i]).Aggregate(Vector3.Min);
        var high = members.Select(i => points[i]).Aggregate(Vector3.Max);
        var area = new Area(low, high, members.Max(i => regions[i].Population), members.Min(), members, []);
        if (members.Length <= RegionsInLeaf)
        {
            return area;
        }

        var widest = Enumerable.Range(0, 3).MaxBy(axis => high[axis] - low[axis]);
        int[] sorted = [.. members.OrderBy(i => points[i][widest])];
        return area with
        {
            Members = [],
            Parts = [Divide(sorted[..(sorted.Length / 2)]), Divide(sorted[(sorted.Length / 2)..])],
        };
    }

    /// <summary>A box around some regions, which holds either them or two smaller boxes.</summary>
    private sealed record Area(
        Vector3 Low,
        Vector3 High,
        double LargestPopulation,
        int First,
        int[] Members,
        Area[] Parts
    );
}

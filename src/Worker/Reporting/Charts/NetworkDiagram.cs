using EpiNet.Pipeline.Model;
using EpiNet.Worker.Reporting.Markup;

namespace EpiNet.Worker.Reporting.Charts;

/// <summary>
/// The regions and their ranked links: a map where all have coordinates, else a ring. A large ring keeps only the
/// ranked links' ends.
/// </summary>
internal static class NetworkDiagram
{
    private const int Width = 420;
    private const int Height = 340;
    private const int MostOnRing = 20;
    private const int MostRanked = 10;
    private const int MostBackgroundLinks = 150;

    /// <param name="network">The regions.</param>
    /// <param name="ranked">Links in order of rank.</param>
    /// <param name="closed">Those that the plan closes.</param>
    public static Html Figure(Network network, IReadOnlyList<int> ranked, IReadOnlyList<int> closed)
    {
        var links = network.Links;
        var regions = network.Regions;
        var shown = ranked.Take(MostRanked).ToList();
        var ends = shown.SelectMany(link => new[] { links.From[link], links.To[link] }).Distinct().ToList();
        var isMap = regions.All(region => region.Location is not null);
        var places = isMap
            ? Map(regions)
            : Ring(regions.Count <= MostOnRing ? [.. Enumerable.Range(0, regions.Count)] : [.. ends]);
        var background = Enumerable
            .Range(0, links.LinkCount)
            .Where(link =>
                links.From[link] < links.To[link]
                && places.ContainsKey(links.From[link])
                && places.ContainsKey(links.To[link])
            )
            .OrderByDescending(link => network.Mixing[link] * regions[links.To[link]].Population)
            .Take(Math.Min(MostBackgroundLinks, 2 * places.Count))
            .Select(link => $"M{At(places[links.From[link]])}L{At(places[links.To[link]])}");
        var largest = places.Keys.Max(i => regions[i].Population);
        var biggestDot = places.Count > 200 ? 4 : 7;
        var dots = places.Select(place =>
            Html.Of(
                $"<circle cx=\"{place.Value.X:0}\" cy=\"{place.Value.Y:0}\" r=\"{1 + (biggestDot * Math.Sqrt(regions[place.Key].Population / largest)):0.#}\"/>"
            )
        );
        var caption =
            "The ranked "
            + $"links{(places.Count < regions.Count ? $", among {places.Count} of the {regions.Count:N0} regions" : "")}"
            + (closed.Count > 0 ? " (dashed: close)" : "");
        return Html.Of(
            $"""
            <figure class="network"><figcaption>{caption}</figcaption><svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{caption}">
            <defs><marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="4" markerHeight="4" orient="auto"><path d="M0 0L8 4L0 8z"/></marker></defs>
            <path class="grid" d="{string.Concat(background)}"/>{dots}
            {shown.Select(
                (link, rank) => Arrow(places[links.From[link]], places[links.To[link]], rank + 1, closed.Contains(link))
            )}
            {Labels(regions, places, ends.Union(places.Count <= 60 ? places.Keys : []), isMap)}</svg></figure>

            """
        );
    }

    private static string At((double X, double Y) point) => $"{point.X:0} {point.Y:0}";

    private static Dictionary<int, (double X, double Y)> Map(IReadOnlyList<Region> regions)
    {
        var squeeze = Math.Cos(double.DegreesToRadians(regions.Average(region => region.Location!.Value.Latitude)));
        var flat = regions
            .Select(region => (X: region.Location!.Value.Longitude * squeeze, Y: -region.Location.Value.Latitude))
            .ToList();
        var west = flat.Min(point => point.X);
        var east = flat.Max(point => point.X);
        var north = flat.Min(point => point.Y);
        var south = flat.Max(point => point.Y);
        var scale = 1 / Math.Max(1e-6, Math.Max((east - west) / (Width - 110), (south - north) / (Height - 44)));
        return flat.Index()
            .ToDictionary(
                place => place.Index,
                place =>
                    (
                        (Width / 2) + (scale * (place.Item.X - ((west + east) / 2))),
                        (Height / 2) + (scale * (place.Item.Y - ((north + south) / 2)))
                    )
            );
    }

    private static Dictionary<int, (double X, double Y)> Ring(int[] regions) =>
        regions
            .Index()
            .ToDictionary(
                region => region.Item,
                region =>
                    double.SinCosPi(((2 * region.Index) + 1.0) / regions.Length) is var (sin, cos)
                        ? ((Width / 2) + (90 * sin), (Height / 2) - (150 * cos))
                        : default
            );

    /// <summary>
    /// Curved to its left, so that the two directions of a border lie apart, and stopped short of the dots.
    /// </summary>
    private static Html Arrow((double X, double Y) from, (double X, double Y) to, int rank, bool closed)
    {
        var length = Math.Max(1, double.Hypot(to.X - from.X, to.Y - from.Y));
        var dx = (to.X - from.X) / length;
        var dy = (to.Y - from.Y) / length;
        var gap = Math.Min(8, length / 5);
        (double, double) Beside(double along, double aside) =>
            (from.X + (along * dx) + (aside * dy), from.Y + (along * dy) - (aside * dx));
        var (x, y) = Beside(length / 2, 8);
        var number =
            length < 100 ? Html.Empty : Html.Of($"<text class=\"rank\" x=\"{x:0}\" y=\"{y + 4:0}\">{rank}</text>");
        return Html.Of(
            $"<path class=\"l {(closed ? "without" : "plan")}\" marker-end=\"url(#tip)\" "
                + $"d=\"M{At(Beside(gap, 2))}Q{At(Beside(length / 2, 12))} {At(Beside(length - gap, 2))}\"/>{number}"
        );
    }

    /// <summary>
    /// In order of importance. A label goes on the first side where it covers no earlier one, or is left out.
    /// </summary>
    private static IEnumerable<Html> Labels(
        IReadOnlyList<Region> regions,
        Dictionary<int, (double X, double Y)> places,
        IEnumerable<int> labelled,
        bool isMap
    )
    {
        var taken = new List<(double Left, double Right, double Y)>();
        foreach (var i in labelled)
        {
            var name = regions[i].Name ?? regions[i].Id;
            var (x, y) = places[i];
            name = name.Length > 16 ? name[..(char.IsHighSurrogate(name[14]) ? 14 : 15)] + "…" : name;
            var half = 3.4 * name.Length;
            var outward = x < Width / 2 ? -1 : 1;
            (double X, double Y)[] sides =
            [
                (x + (outward * (half + 9)), y + 4),
                (x, y - 10),
                (x, y + 18),
                (x - (outward * (half + 9)), y + 4),
            ];
            foreach (
                var side in sides
                    .Take(isMap ? 4 : 1)
                    .Select(side => (X: Math.Clamp(side.X, half, Width - half), side.Y))
                    .Where(side =>
                        !taken.Any(other =>
                            Math.Abs(other.Y - side.Y) < 11 && other.Left < side.X + half && side.X - half < other.Right
                        )
                    )
                    .Take(1)
            )
            {
                taken.Add((side.X - half, side.X + half, side.Y));
                yield return Html.Of($"<text x=\"{side.X:0}\" y=\"{side.Y:0}\">{name}</text>");
            }
        }
    }
}

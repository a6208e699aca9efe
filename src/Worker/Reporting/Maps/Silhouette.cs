using System.Text;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace EpiNet.Worker.Reporting.Maps;

/// <summary>One region as it is drawn.</summary>
/// <param name="Region">Its index.</param>
/// <param name="Path">As SVG has it.</param>
/// <param name="Middle">A point inside it, for a label.</param>
/// <param name="Area">Of its largest piece.</param>
internal sealed record Silhouette(int Region, string Path, Coordinate Middle, double Area)
{
    /// <summary>The characters that all paths may take, beyond a few for each region.</summary>
    private const int Budget = 250_000;
    private const int BudgetEach = 150;

    /// <summary>A region that would vanish is a dot of this radius.</summary>
    private const int Speck = 4;

    /// <summary>
    /// Simplified by less than a pixel, or by as much more as keeps the page small. The largest come first, so that
    /// none covers a city within it.
    /// </summary>
    public static List<Silhouette> Outlined(MapLayout layout)
    {
        var regions = layout.Lands.GroupBy(land => land.Region).ToList();
        for (var tolerance = 1.0; ; tolerance *= 2)
        {
            var drawn = regions.ConvertAll(pieces => Of(pieces, tolerance));
            if (drawn.Sum(one => one.Path.Length) <= Budget + (BudgetEach * regions.Count))
            {
                return [.. drawn.OrderByDescending(one => one.Area).ThenBy(one => one.Region)];
            }
        }
    }

    public static List<Silhouette> Dots(MapLayout layout, int radius) =>
        [
            .. layout.Lands.Select(land => new Silhouette(
                land.Region,
                Circle(land.Box.Centre, radius),
                land.Box.Centre,
                0
            )),
        ];

    private static Silhouette Of(IGrouping<int, Land> pieces, double tolerance)
    {
        var path = new StringBuilder();
        foreach (var ring in pieces.SelectMany(land => land.Rings))
        {
            Append(path, DouglasPeuckerLineSimplifier.Simplify(ring, tolerance));
        }

        var largest = pieces.MaxBy(land => land.Area)!;
        var middle = Inside(largest);
        return new Silhouette(
            pieces.Key,
            path.Length > 0 ? path.ToString() : Circle(middle, Speck),
            middle,
            largest.Area
        );
    }

    private static Coordinate Inside(Land land)
    {
        LinearRing[] rings =
        [
            .. land.Rings.Where(ring => ring.Length >= 3).Select(ring => new LinearRing([.. ring, ring[0]])),
        ];
        if (rings.Length == 0 || land.Area == 0)
        {
            return land.Box.Centre;
        }

        var polygon = new Polygon(rings[0], rings[1..]);
        var centroid = Centroid.GetCentroid(polygon);
        return NetTopologySuite.Algorithm.Locate.SimplePointInAreaLocator.IsContained(centroid, polygon)
            ? centroid
            : InteriorPointArea.GetInteriorPoint(polygon);
    }

    /// <summary>In whole steps from point to point. A ring that has shrunk to a line is left out.</summary>
    private static void Append(StringBuilder path, Coordinate[] ring)
    {
        var points = Array.ConvertAll(ring, point => (X: (int)Math.Round(point.X), Y: (int)Math.Round(point.Y)));
        if (points.Distinct().Count() < 3)
        {
            return;
        }

        path.Append('M').Append(points[0].X).Append(' ').Append(points[0].Y).Append('l');
        foreach (var (from, to) in points.Zip(points.Skip(1)).Where(step => step.First != step.Second))
        {
            Append(path, to.X - from.X);
            Append(path, to.Y - from.Y);
        }

        path.Append('z');
    }

    private static void Append(StringBuilder path, int step) =>
        path.Append(step < 0 ? '-' : ' ').Append(Math.Abs(step));

    private static string Circle(Coordinate middle, int radius) =>
        $"M{middle.X - radius:0} {middle.Y:0}a{radius} {radius} 0 0 0 {2 * radius} 0a{radius} {radius} 0 0 0-{2 * radius} 0z";
}

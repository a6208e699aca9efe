using EpiNet.Ingest.Shapes;
using NetTopologySuite.Geometries;

namespace EpiNet.Worker.Reporting.Maps;

/// <summary>One piece of one region, or the point that stands for it.</summary>
internal sealed record Land(int Region, Coordinate[][] Rings)
{
    public Envelope Box { get; } = new(Rings[0]);

    public double Area => Math.Abs(NetTopologySuite.Algorithm.Area.OfRingSigned([.. Rings[0], Rings[0][0]]));

    public static Land Of(int region, Piece piece) =>
        new(
            region,
            [.. piece.Rings.Select(ring => ring.Chunk(2).Select(point => new Coordinate(point[0], point[1])).ToArray())]
        );

    public static Envelope Around(IEnumerable<Land> lands) =>
        lands.Aggregate(new Envelope(), (box, land) => box.ExpandedBy(land.Box));

    public Land Moved(Func<Coordinate, Coordinate> move) =>
        new(Region, [.. Rings.Select(ring => ring.Select(move).ToArray())]);
}

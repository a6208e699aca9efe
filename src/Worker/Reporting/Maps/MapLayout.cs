using EpiNet.Ingest.Shapes;
using EpiNet.Pipeline.Model;
using NetTopologySuite.Geometries;

namespace EpiNet.Worker.Reporting.Maps;

/// <summary>Where the regions lie in the picture, whose y runs down.</summary>
/// <param name="Lands">In the picture's units.</param>
/// <param name="Height">Of the picture.</param>
/// <param name="Insets">The frames of far territories, each on a scale of its own.</param>
internal sealed record MapLayout(IReadOnlyList<Land> Lands, double Height, IReadOnlyList<Envelope> Insets)
{
    /// <summary>About four units to a pixel, so that whole numbers are exact enough.</summary>
    public const int Width = 2000;

    private const int InsetHeight = 380;
    private const int WidestInset = 620;
    private const int Margin = 20;

    /// <summary>Room for a dot and its name.</summary>
    private const int DotMargin = 190;

    public static MapLayout Of(Outlines outlines)
    {
        var lands = outlines.Regions.SelectMany((pieces, i) => pieces.Select(piece => Land.Of(i, piece))).ToList();
        var territories =
            outlines.Surface == Surface.Globe
                ? Globe.Territories(Globe.Unwrapped(lands)).ConvertAll(Globe.Projected)
                : [lands];
        var main = Alone(territories[0], Margin);
        if (territories.Count == 1)
        {
            return main;
        }

        var far = territories.Skip(1).OrderBy(territory => territory.Min(land => land.Region)).ToList();
        var width = Math.Min(WidestInset, Width / far.Count);
        var frames = far.Select(
                (_, k) =>
                    new Envelope(
                        (k * width) + Margin,
                        ((k + 1) * width) - Margin,
                        main.Height,
                        main.Height + InsetHeight
                    )
            )
            .ToList();
        return new MapLayout(
            [
                .. main.Lands,
                .. far.Zip(frames, (territory, frame) => Fitted(territory, frame, Margin)).SelectMany(fitted => fitted),
            ],
            main.Height + InsetHeight + Margin,
            frames
        );
    }

    /// <summary>A point for each region that has coordinates.</summary>
    public static MapLayout Of(IReadOnlyList<Region> regions)
    {
        List<Land> points =
        [
            .. from region in regions.Index()
            where region.Item.Location is not null
            let place = region.Item.Location!.Value
            select new Land(
                region.Index,
                [
                    [new Coordinate(place.Longitude, place.Latitude)],
                ]
            ),
        ];
        return Alone(Globe.Projected(Globe.Unwrapped(points)), DotMargin);
    }

    private static MapLayout Alone(List<Land> lands, int margin)
    {
        var box = Land.Around(lands);
        var tallness = box.Height < box.Width ? box.Height / box.Width : 1;
        var height = Math.Round((2 * margin) + ((Width - (2 * margin)) * tallness));
        return new MapLayout(Fitted(lands, new Envelope(0, Width, 0, height), margin), height, []);
    }

    private static List<Land> Fitted(List<Land> lands, Envelope frame, int margin)
    {
        var box = Land.Around(lands);
        var extent = Math.Max(
            box.Width / (frame.Width - (2 * margin)),
            box.Height / Math.Max(1, frame.Height - (2 * margin))
        );
        var scale = extent > 0 ? 1 / extent : 0;
        var from = box.Centre;
        var to = frame.Centre;
        return lands.ConvertAll(land =>
            land.Moved(point => new Coordinate(
                to.X + (scale * (point.X - from.X)),
                to.Y - (scale * (point.Y - from.Y))
            ))
        );
    }
}

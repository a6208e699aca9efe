using NetTopologySuite.Geometries;

namespace EpiNet.Worker.Reporting.Maps;

/// <summary>From longitudes and latitudes to a flat sheet.</summary>
internal static class Globe
{
    /// <summary>In degrees: land further than this from all the rest is another territory.</summary>
    private const double Remote = 4;
    private const int MostInsets = 6;

    /// <summary>
    /// With the globe cut open at the widest gap between them, so that none is split by the date line.
    /// </summary>
    public static List<Land> Unwrapped(IReadOnlyList<Land> lands)
    {
        var whole = lands.Select(land => land.Moved(Continuous(land.Rings[0][0].X))).ToList();
        var middles = whole.Select(land => Turned(land.Box.Centre.X)).Order().ToList();
        var west = middles.Zip([middles[^1] - 360, .. middles]).MaxBy(pair => pair.First - pair.Second).First;
        return whole.ConvertAll(land =>
        {
            var middle = Turned(land.Box.Centre.X);
            var shift = (middle < west ? middle + 360 : middle) - land.Box.Centre.X;
            return land.Moved(point => new Coordinate(point.X + shift, point.Y));
        });
    }

    /// <summary>
    /// The mainland, and then each far territory that would otherwise shrink it. A far islet of a region that is drawn
    /// elsewhere is left out. Scattered land stays together.
    /// </summary>
    public static List<List<Land>> Territories(List<Land> lands)
    {
        var seats = lands.GroupBy(land => land.Region).Select(pieces => pieces.MaxBy(land => land.Area)!).ToList();
        var left = lands.ToHashSet();
        var territories = new List<List<Land>>();
        foreach (var seat in seats.Where(left.Contains))
        {
            territories.Add(TakeNear(seat, left));
            if (territories.Count > 1 + MostInsets)
            {
                return [lands];
            }
        }

        var ordered = territories.OrderByDescending(RegionsIn).ToList();
        var mainland = Land.Around(ordered[0]);
        var hasMainland = 3 * RegionsIn(ordered[0]) >= 2 * seats.Count;
        var overlaps = ordered.Skip(1).Any(other => Land.Around(other).Intersects(mainland));
        return hasMainland && !overlaps ? ordered : [lands];

        static int RegionsIn(List<Land> territory) => territory.DistinctBy(land => land.Region).Count();
    }

    /// <summary>Lambert's azimuthal projection about their middle, which keeps areas true up to a hemisphere.</summary>
    public static List<Land> Projected(List<Land> lands)
    {
        var box = Land.Around(lands);
        if (box.Width > 180)
        {
            return lands;
        }

        var middle = box.Centre;
        var (sinMiddle, cosMiddle) = double.SinCosPi(middle.Y / 180);
        return lands.ConvertAll(land =>
            land.Moved(point =>
            {
                var (sinNorth, cosNorth) = double.SinCosPi(point.Y / 180);
                var (sinEast, cosEast) = double.SinCosPi((point.X - middle.X) / 180);
                var scale = Math.Sqrt(2 / (1 + (sinMiddle * sinNorth) + (cosMiddle * cosNorth * cosEast)));
                return new Coordinate(
                    scale * cosNorth * sinEast,
                    scale * ((cosMiddle * sinNorth) - (sinMiddle * cosNorth * cosEast))
                );
            })
        );
    }

    private static double Turned(double longitude) => ((longitude % 360) + 360) % 360;

    /// <summary>Puts each point within half a turn of the one before.</summary>
    private static Func<Coordinate, Coordinate> Continuous(double last) =>
        point =>
        {
            // A jump of a whole turn is an edge along a pole, and no crossing.
            var jump = point.X - last;
            last = Math.Abs(jump) == 360 && Math.Abs(point.Y) > 80 ? point.X : last + Math.IEEERemainder(jump, 360);
            return new Coordinate(last, point.Y);
        };

    private static List<Land> TakeNear(Land seat, HashSet<Land> left)
    {
        var taken = new List<Land>();
        var box = seat.Box.Copy();
        while (left.Where(land => land.Box.Distance(box) <= Remote).ToList() is [_, ..] near)
        {
            taken.AddRange(near);
            left.ExceptWith(near);
            box.ExpandToInclude(Land.Around(near));
        }

        return taken;
    }
}

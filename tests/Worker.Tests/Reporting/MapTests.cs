using EpiNet.Ingest.Shapes;
using EpiNet.Worker.Reporting.Maps;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Tests.Reporting;

public sealed class MapTests
{
    [Fact]
    public void North_is_up_and_a_degree_of_longitude_is_half_as_wide_at_60_degrees()
    {
        var lands = Layout([Square(10, 59.5)], [Square(10, 60.5)], [Square(11, 59.5)]).Lands;
        Assert.True(lands[1].Box.Centre.Y < lands[0].Box.Centre.Y);
        Assert.True(lands[2].Box.Centre.X > lands[0].Box.Centre.X);
        Assert.Equal(0.5, lands[0].Box.Width / lands[0].Box.Height, tolerance: 0.02);
    }

    [Fact]
    public void Neighbours_across_the_date_line_stay_neighbours()
    {
        var crossing = new Piece([
            [179.5, 0, -179.5, 0, -179.5, 1, 179.5, 1],
        ]);
        var lands = Layout([Square(178.5, 0)], [crossing], [Square(-179.5, 0)]).Lands;
        Assert.Equal(lands[0].Box.MaxX, lands[1].Box.MinX, tolerance: 1);
        Assert.Equal(lands[1].Box.MaxX, lands[2].Box.MinX, tolerance: 1);
        Assert.Equal(lands[0].Box.Width, lands[1].Box.Width, tolerance: 2);
    }

    [Fact]
    public void A_far_territory_is_framed_and_does_not_shrink_the_mainland()
    {
        var layout = Layout(
            [Square(55, -21)],
            [Square(2, 45)],
            [Square(3, 45), Square(-100, 10, side: 0.01)],
            [Square(4, 45)]
        );
        Assert.True(Assert.Single(layout.Insets).Contains(layout.Lands.Single(land => land.Region == 0).Box));
        Assert.InRange(
            Land.Around(layout.Lands.Where(land => land.Region > 0)).Width,
            0.95 * MapLayout.Width,
            MapLayout.Width
        );
    }

    [Fact]
    public void A_fine_outline_is_simplified_and_no_region_vanishes_or_is_covered()
    {
        double[] circle =
        [
            .. Enumerable
                .Range(0, 100_000)
                .Select(k => double.SinCosPi(k / 50_000.0))
                .SelectMany(point => new[] { point.SinPi, point.CosPi }),
        ];
        var drawn = Silhouette.Outlined(
            Layout(
                [Square(0, 0, side: 1e-6)],
                [new Piece([circle])],
                [
                    new Piece([
                        [0.5, 0.5],
                    ]),
                ]
            )
        );
        Assert.Equal([1, 0, 2], drawn.Select(one => one.Region));
        Assert.All(drawn, one => Assert.InRange(one.Path.Length, 10, 2000));
    }

    [Theory]
    [InlineData(0.91, "growing")]
    [InlineData(0.9, "likely growing")]
    [InlineData(0.76, "likely growing")]
    [InlineData(0.75, "not changing")]
    [InlineData(0.25, "not changing")]
    [InlineData(0.24, "likely declining")]
    [InlineData(0.09, "declining")]
    public void A_trend_follows_from_the_chance_of_growth(double chance, string word) =>
        Assert.Equal(word, Trends.Of(chance).Word());

    private static Piece Square(double west, double south, double side = 1) =>
        new([
            [west, south, west + side, south, west + side, south + side, west, south + side],
        ]);

    private static MapLayout Layout(params Piece[][] regions) =>
        MapLayout.Of(new Outlines(regions, Surface.Globe, null));
}

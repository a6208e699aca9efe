using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Tests.Model;

public sealed class StrongestPullsTests
{
    [Theory]
    [InlineData(true, 0.5)]
    [InlineData(true, 89)]
    [InlineData(false, 1)]
    public void The_search_finds_what_comparing_every_region_does(bool byDistance, double degrees)
    {
        var random = new Random(3);
        Coordinates Anywhere() =>
            new(degrees * ((2 * random.NextDouble()) - 1), 2 * degrees * ((2 * random.NextDouble()) - 1));
        Region[] regions =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(i => new Region($"{i}", Math.Pow(10, random.Next(2, 7)), null, Anywhere())),
        ];
        double Pull(Region from, Region to) =>
            to.Population
            / (byDistance ? Math.Pow(Math.Max(10, from.Location!.Value.KilometresTo(to.Location!.Value)), 2) : 1);

        var search = new StrongestPulls(regions, byDistance);

        Assert.All(Enumerable.Range(0, regions.Length), origin =>
            Assert.Equal(
                Enumerable
                    .Range(0, regions.Length)
                    .Where(i => i != origin)
                    .OrderByDescending(i => Pull(regions[origin], regions[i]))
                    .Take(8),
                search.On(origin, 8).Select(found => found.Region)
            )
        );
    }
}

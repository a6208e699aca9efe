using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Spectral;
using EpiNet.Pipeline.Tests.Allocation;

namespace EpiNet.Pipeline.Tests.Numerics;

public sealed class PerronTests
{
    [Theory]
    [InlineData(200, 1, 30)]
    [InlineData(6, 130, 220)]
    public void The_bounds_close_on_the_dense_radius(int cases, int fewest, int most)
    {
        for (var seed = 0; seed < cases; seed++)
        {
            var problem = RandomAllocation.Create(seed, fewest, most).Problem;
            var matrix = problem.Unrestricted.GrowthMatrix(problem.Susceptible);
            var radius = Perron.Right(problem.Links, matrix, StrongComponents.Of(problem.Links, matrix)).Radius;
            var expected = Dense.Radius(problem.Links.ToDense(matrix));
            Assert.Equal(expected, radius.Lower, 1e-9);
            Assert.Equal(expected, radius.Upper, 1e-9);
        }
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.9999)]
    [InlineData(1.0001)]
    [InlineData(3)]
    public void A_bound_that_stands_in_for_the_radius_is_on_its_side_of_one(double radius)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = RandomAllocation.Create(seed, 1, 30).Problem;
            var growth = problem.Unrestricted.GrowthMatrix(problem.Susceptible);
            var scale = radius / Dense.Radius(problem.Links.ToDense(growth));
            var matrix = Array.ConvertAll(growth, entry => entry * scale);

            var radii = Perron.RadiiNearOne(problem.Links, matrix, StrongComponents.Of(problem.Links, matrix));

            Assert.Equal(radius > 1, radii.Max() > 1);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    [InlineData(700)]
    public void A_one_way_ring_has_the_geometric_mean_of_its_links(int regions)
    {
        // Every eigenvalue has the same modulus, so power iteration never settles.
        var links = LinkPattern.Create(regions, Enumerable.Range(0, regions).Select(i => ((i + 1) % regions, i)));
        var random = new Random(regions);
        double[] values =
        [
            .. Enumerable.Range(0, links.LinkCount).Select(link => links.IsSelf(link) ? 0 : 0.5 + random.NextDouble()),
        ];
        Near.Relative(Math.Exp(values.Where(value => value > 0).Average(Math.Log)), Perron.Radius(links, values), 1e-9);
    }

    [Fact]
    public void A_long_weak_chain_does_not_underflow()
    {
        // One hot end: the radius is 1.2 + c^2 / 0.2, and the vector falls by c / 0.2 a region, far below the smallest
        // double.
        const double Coupling = 1e-4;
        var links = LinkPattern.Create(400, Enumerable.Range(1, 399).SelectMany(i => new[] { (i, i - 1), (i - 1, i) }));
        double[] values =
        [
            .. Enumerable
                .Range(0, links.LinkCount)
                .Select(link =>
                    link == 0 ? 1.2
                    : links.IsSelf(link) ? 1
                    : Coupling
                ),
        ];
        var perron = Perron.Right(links, values, StrongComponents.Of(links, values));
        Assert.Equal(1.2 + (Coupling * Coupling / 0.2), perron.Radius.Value, 1e-10);
        Near.Relative(399 * Math.Log(Coupling / 0.2), perron.Log[399], 1e-4);
    }

    [Fact]
    public void Islands_and_one_way_links_split_the_components()
    {
        var links = LinkPattern.Create(5, [(0, 1), (1, 0), (1, 2), (2, 3), (3, 2)]);
        Assert.Equal(
            [
                [0, 1],
                [2, 3],
                [4],
            ],
            StrongComponents.Of(links, links.Filled(1)).Members.OrderBy(members => members[0])
        );
    }
}

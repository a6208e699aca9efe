using EpiNet.Pipeline.Links;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Tests.Links;

public sealed class SensitivityTests
{
    [Fact]
    public void Each_step_removes_the_link_that_dense_eigenvectors_pick()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var links = Matrices.Complete(8);
            double[] values = [.. Enumerable.Range(0, links.LinkCount).Select(_ => random.NextDouble())];
            var matrix = links.ToDense(values);
            var ranking = LinkRemoval.Solve(
                new LinkRemovalProblem(links, values, 6, KeepConnected: false),
                LinkMethod.Sensitivity
            );
            Assert.Equal(6, ranking.Removed.Count);
            foreach (var (link, after) in ranking.Removed)
            {
                Assert.Equal(Dense.MostSensitive(matrix), (links.From[link], links.To[link]));
                matrix[links.To[link], links.From[link]] = 0;
                Assert.Equal(Dense.Radius(matrix), after, 1e-10);
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public void Infections_averted_are_the_derivative_of_the_projection(double waning)
    {
        var outbreak = Outbreak.Chain(1.6, 1.1, 0.9);
        var today = new EpidemicState([0.8, 0.9, 0.99], [0.02, 0.001, 0], [0, 0, 0]);
        var averted = InfectionsAverted.ByLink(outbreak.Network.Regions, outbreak.Rates, today, waning);
        Assert.All(Enumerable.Range(0, averted.Length), link =>
            Near.Relative((Infections(link, 1.0001) - Infections(link, 0.9999)) / 0.0002, averted[link], 1e-5)
        );

        double Infections(int link, double factor)
        {
            var rates = outbreak.Rates.Times([.. averted.Select((_, other) => other == link ? factor : 1)]);
            var state = today;
            var total = 0.0;
            for (var day = 0; day < 28; day++)
            {
                state = Dynamics.Step(state, rates, waning);
                total += outbreak
                    .Network.Regions.Zip(state.NewInfections, (region, share) => region.Population * share)
                    .Sum();
            }

            return total;
        }
    }
}

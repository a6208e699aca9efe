using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Links;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Tests.Links;

public sealed class MethodTests
{
    [Fact]
    public void Best_equals_trying_every_subset()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Problem(seed, regions: 5, budget: 1 + (seed % 3));
            var ranking = LinkRemoval.Solve(problem, LinkMethod.Best);
            Assert.Equal(
                Exhaustive(problem.Links.ToDense(problem.Reproduction), problem.Budget, 0, problem.KeepConnected),
                ranking.After,
                1e-8
            );
            Assert.Equal(SolverStatus.Optimal, ranking.Status);
        }
    }

    [Fact]
    public void Agents_pick_what_the_central_method_picks_on_any_network()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = Problem(seed, regions: 2 + (seed % 11), budget: 7);
            var step = 1 + (seed % 5);
            var agreed = LinkRemoval.Solve(problem, LinkMethod.Distributed, step);
            Assert.True(
                LinkRemoval.Solve(problem, LinkMethod.Sensitivity, step).Removed.SequenceEqual(agreed.Removed),
                $"seed {seed}"
            );
            Assert.NotEqual(SolverStatus.Stalled, agreed.Status);
        }
    }

    [Fact]
    public void Random_removal_follows_its_seed_and_keeps_the_network_connected()
    {
        var links = Matrices.Complete(5);
        var problem = new LinkRemovalProblem(links, links.Filled(1), 100, KeepConnected: true);
        int[] Removed(int seed) =>
            [.. LinkRemoval.Solve(problem, LinkMethod.Random, seed: seed).Removed.Select(removed => removed.Link)];
        var first = Removed(1);
        Assert.Equal(first, Removed(1));
        Assert.NotEqual(first, Removed(2));
        Assert.True(
            Reach(links.ToDense([.. links.From.Select((_, link) => first.Contains(link) ? 0.0 : 1)]))
                .ForAll(reached => reached > 0)
        );
    }

    /// <summary>
    /// Sparse enough for islands and one-way links, and symmetric, so with exact ties, one time in four.
    /// </summary>
    private static LinkRemovalProblem Problem(int seed, int regions, int budget)
    {
        var random = new Random(seed);
        var links = Matrices.Complete(regions);
        var density = 0.15 + (0.6 * random.NextDouble());
        double[] values = [.. links.From.Select(_ => random.NextDouble() < density ? 0.05 + random.NextDouble() : 0)];
        var symmetric = random.Next(4) == 0;
        return new LinkRemovalProblem(
            links,
            [
                .. values.Select(
                    (value, link) =>
                        symmetric ? values[Math.Min(link, links.Find(links.To[link], links.From[link]))] : value
                ),
            ],
            budget,
            random.Next(2) == 0
        );
    }

    private static Matrix<double> Reach(Matrix<double> matrix) =>
        (matrix + Matrix<double>.Build.DenseIdentity(matrix.RowCount)).Power(matrix.RowCount).PointwiseSign();

    private static double Exhaustive(Matrix<double> matrix, int budget, int from, bool keepConnected)
    {
        var best = Dense.Radius(matrix);
        for (var entry = from; entry < 25 && budget > 0; entry++)
        {
            var (i, j) = Math.DivRem(entry, 5);
            var pruned = matrix.Clone();
            pruned[i, j] = 0;
            if (i != j && matrix[i, j] > 0 && !(keepConnected && !Reach(pruned).Equals(Reach(matrix))))
            {
                best = Math.Min(best, Exhaustive(pruned, budget - 1, entry + 1, keepConnected));
            }
        }

        return best;
    }
}

using EpiNet.Pipeline.Allocation;

namespace EpiNet.Pipeline.Tests.Allocation;

public sealed class RandomAllocationTests
{
    /// <summary>The first sizes are factored densely and the second solved iteratively.</summary>
    [Theory]
    [InlineData(1000, 1, 30)]
    [InlineData(40, 61, 110)]
    public void None_stalls_and_each_is_certified(int cases, int fewest, int most)
    {
        for (var seed = 0; seed < cases; seed++)
        {
            var (problem, limit, contactBudget, recoveryBudget) = RandomAllocation.Create(seed, fewest, most);
            var cheapest = Allocator.MinCost(problem, limit);
            var slowest = Allocator.MinGrowth(problem, contactBudget, recoveryBudget);
            Assert.All([cheapest, slowest], result =>
                Assert.True(result is { Status: SolverStatus.Optimal, Gap: <= 1e-6 }, $"seed {seed}: {result}")
            );
            Assert.True(
                Dense.IsRadiusBelow(cheapest.Rates.DenseGrowth(problem.Susceptible), limit + 1e-7),
                $"seed {seed}"
            );
            Assert.False(
                Dense.IsRadiusBelow(slowest.Rates.DenseGrowth(problem.Susceptible), slowest.Growth - 1e-8),
                $"seed {seed}"
            );
            Assert.True(problem.ContactCost(slowest.Rates) <= (contactBudget * (1 + 1e-8)) + 1e-12, $"seed {seed}");
            Assert.True(problem.RecoveryCost(slowest.Rates) <= (recoveryBudget * (1 + 1e-8)) + 1e-12, $"seed {seed}");
        }
    }

    /// <summary>Each weight is multiplied by a power of ten up to this far either way.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void The_two_programs_are_each_others_inverse(int decades)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (drawn, limit, _, _) = RandomAllocation.Create(seed, 2, 20);
            var random = new Random(seed);
            var problem = Weighted(drawn, () => double.Exp10(random.Next(-decades, decades + 1)));
            var cheapest = Allocator.MinCost(problem, limit);
            var slowest = Allocator.MinGrowth(
                problem,
                problem.ContactCost(cheapest.Rates),
                problem.RecoveryCost(cheapest.Rates)
            );
            Assert.Equal((SolverStatus.Optimal, SolverStatus.Optimal), (cheapest.Status, slowest.Status));
            Assert.Equal(limit, slowest.Growth, 2e-6);
        }
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(1e8)]
    public void The_unit_of_cost_does_not_change_the_optimum(double unit)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (problem, limit, _, _) = RandomAllocation.Create(seed, 2, 20);
            var cost = Allocator.MinCost(problem, limit).Cost;
            Assert.Equal(cost, Allocator.MinCost(Weighted(problem, () => unit), limit).Cost / unit, 1e-5 * cost);
        }
    }

    private static AllocationProblem Weighted(AllocationProblem problem, Func<double> scale) =>
        problem with
        {
            Contact = [.. problem.Contact.Select(lever => lever with { Weight = lever.Weight * scale() })],
            Recovery = [.. problem.Recovery.Select(lever => lever with { Weight = lever.Weight * scale() })],
        };
}

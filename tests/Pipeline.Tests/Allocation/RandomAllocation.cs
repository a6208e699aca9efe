using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Tests.Allocation;

/// <summary>
/// A seeded problem of any kind: dense or sparse, connected or not, coupled strongly or by a millionth.
/// </summary>
internal sealed record RandomAllocation(
    AllocationProblem Problem,
    double MaxGrowth,
    double ContactBudget,
    double RecoveryBudget
)
{
    public static RandomAllocation Create(int seed, int fewestRegions = 1, int mostRegions = 40)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

        var n = random.Next(fewestRegions, mostRegions + 1);
        var degree = LogBetween(1, Math.Min(n, 30) + 1);
        var reach = random.Next(2) == 0 ? n : 6;
        var ring = random.Next(3) > 0;
        var twoWay = random.Next(2) == 0;
        var pairs = Enumerable
            .Range(0, (int)(degree * n))
            .Select(_ => random.Next(n))
            .Select(i => (i, (i + random.Next(reach)) % n))
            .Concat(Enumerable.Range(0, ring ? n : 0).Select(i => (i, (i + 1) % n)))
            .ToList();
        var links = LinkPattern.Create(
            n,
            pairs.Concat(pairs.Where(_ => twoWay).Select(pair => (pair.Item2, pair.Item1)))
        );

        var coupling = LogBetween(1e-6, 1);
        var spread = LogBetween(1, 1000);
        var sizes = LogBetween(1, 1e4);
        var byPeople = random.Next(2) == 0;
        var fixedRecovery = random.Next(2) == 0;
        var fixedShare = random.Next(3) == 0 ? 0.2 : 0;
        var population = Enumerable.Range(0, n).Select(_ => LogBetween(1, sizes)).ToArray();
        var people = population.Sum();
        var contact = Enumerable
            .Range(0, links.LinkCount)
            .Select(link =>
            {
                var max = links.IsSelf(link) ? Between(0.08, 0.45) : 0.2 * coupling / degree / LogBetween(1, spread);
                var floor =
                    random.NextDouble() < fixedShare ? 1
                    : links.IsSelf(link) ? Between(0.1, 0.5)
                    : LogBetween(0.01, 0.5);
                return new Lever(max * floor, max, byPeople ? max * population[links.To[link]] / people : 1);
            })
            .ToArray();
        var recovery = Enumerable
            .Range(0, n)
            .Select(i => (Rate: Between(0.1, 0.25), Weight: byPeople ? population[i] / people : 1))
            .Select(own => new Lever(own.Rate, own.Rate * (fixedRecovery ? 1 : Between(1.05, 2)), own.Weight))
            .ToArray();
        var problem = new AllocationProblem(links, [.. population.Select(_ => Between(0.5, 1))], contact, recovery);

        var least = problem.Strictest.Growth(problem.Susceptible);
        var most = problem.Unrestricted.Growth(problem.Susceptible);
        var position = random.Next(4) switch
        {
            0 => LogBetween(1e-5, 0.1),
            1 => 1 - LogBetween(1e-4, 0.1),
            _ => Between(0, 1),
        };
        return new RandomAllocation(
            problem,
            least + (position * (most - least)),
            LogBetween(1e-3, 1.2) * problem.ContactCost(problem.Strictest),
            LogBetween(1e-3, 1.2) * problem.RecoveryCost(problem.Strictest)
        );
    }
}

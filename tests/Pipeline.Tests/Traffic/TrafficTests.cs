using System.Numerics;
using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Settings;
using EpiNet.Pipeline.Traffic;
using EpiNet.Pipeline.Traffic.Delay;

namespace EpiNet.Pipeline.Tests.Traffic;

public sealed class TrafficTests
{
    [Theory]
    [InlineData(0.05, 5)]
    [InlineData(0.15, 8)]
    public void The_response_is_the_frequency_integral(double decay, double delay)
    {
        // Darabi and Siami (18) for one mode, with its tail beyond the last frequency, where the integrand is 1 / w^2.
        const double Step = 0.0005;
        const double Last = 200;
        var integral = Enumerable
            .Range(0, (int)(Last / Step))
            .Select(k => new Complex(0, (k + 0.5) * Step))
            .Sum(s => Step / Math.Pow((s + (decay * Complex.Exp(-s * delay))).Magnitude, 2));
        Near.Relative((integral + (1 / Last)) / Math.PI, new NoiseResponse(delay, Noise.Model).At(decay), 1e-6);
    }

    [Fact]
    public void No_random_redesign_stalls_or_is_improved_by_moving_weight()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var problem = RandomRedesign(seed);
            var method = (RedesignMethod)(seed % 2);
            var random = new Random(seed);
            var result = Redesign.Solve(problem, method);
            Assert.True(result.Status == SolverStatus.Optimal, $"seed {seed}: {result.Status}");
            Near.Relative(problem.Total, result.Weights.Sum(), 1e-9);
            for (var trial = 0; trial < 40; trial++)
            {
                double[] weights = [.. result.Weights];
                var a = random.Next(weights.Length);
                var b = random.Next(weights.Length);
                var moved =
                    Math.Pow(random.NextDouble(), 3)
                    * Math.Min(weights[a] - problem.Links[a].Min, problem.Links[b].Max - weights[b]);
                weights[a] -= moved;
                weights[b] += moved;
                Assert.True(
                    Redesign.Violation(problem, weights) >= 0
                        || Objective(weights) >= Objective(result.Weights) * (1 - 1e-6),
                    $"seed {seed}"
                );
            }

            double Objective(double[] weights) =>
                Amplification.Of(problem.ModesAt(weights), problem.Response) is { } value
                    ? method == RedesignMethod.Robust
                        ? value.WorstCase
                        : value.Performance
                    : double.NaN;
        }
    }

    [Fact]
    public void No_random_traffic_limit_stalls_and_the_optimum_is_tight_and_no_dearer_than_the_heuristic()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var regions = random.Next(2, seed % 10 == 0 ? 200 : 25);
            var scale = Math.Pow(10, 2 + (5 * random.NextDouble()));
            var problem = new TrafficProblem(
                [
                    .. Enumerable
                        .Range(0, regions)
                        .Select(_ => new TrafficRegion(
                            Math.Pow(10, 3 + (3 * random.NextDouble())),
                            0.189 * random.NextDouble(),
                            random.NextDouble(),
                            0.2
                        )),
                ],
                [
                    .. Pairs(random, regions)
                        .Select(pair => new Corridor(pair.From, pair.To, scale * Math.Pow(random.NextDouble(), 4))),
                ],
                0.01
            );
            var optimal = TrafficLimits.Solve(problem, TrafficMethod.Optimal);
            var local = TrafficLimits.Solve(problem, TrafficMethod.Local);
            Assert.True(
                optimal.Status == SolverStatus.Optimal
                    && optimal.Cost <= local.Cost + 1e-6
                    && local.Decay >= 0.01 - 1e-10,
                $"seed {seed}"
            );
            Assert.InRange(optimal.Decay, 0.01 - 1e-8, optimal.Cost > 0 ? 0.01 + 1e-6 : 1);
        }
    }

    [Fact]
    public void The_cycle_gives_centrality_limits_and_a_redesign_that_keep_the_goal()
    {
        var policy = new PolicySettings
        {
            TrafficLimits = TrafficMethod.Optimal,
            TrafficRedesign = RedesignMethod.Robust,
            LinkBudget = 0,
            TravelCost = 0.122807,
        };
        var result = Cycle.Run(Outbreak.Chain(1.5, 1.4, 1.45, 1.4).Inputs(policy: policy));
        var growth = result.Plan.Rates.DenseGrowth(result.Estimate.Today.Susceptible);
        var modes = growth.MapIndexed((i, j, value) => i == j ? 1 - value : -Math.Sqrt(value * growth[j, i])).Evd();
        var expected =
            modes.EigenVectors
            * modes.D.MapIndexed((i, j, m) => i == j ? Math.Cos(5 * m) / (2 * m * (1 - Math.Sin(5 * m))) : 0)
            * modes.EigenVectors.Transpose();
        Assert.All(expected.Diagonal().Zip(result.Traffic.Centrality!), pair =>
            Near.Relative(pair.First, pair.Second, 1e-8)
        );

        // The trips are a second route to the same goal under the same contact measures, so they come out near the
        // plan's factors.
        Assert.Equal(3, result.Traffic.Limits!.Count);
        Assert.All(result.Traffic.Limits.Zip(result.Traffic.Redesigned!), pair =>
            Assert.Equal(pair.Second.PlanFactor, pair.First.Allowed / pair.First.Trips, 0.1)
        );
    }

    [Fact]
    public void A_corridor_with_a_direction_that_must_stay_open_keeps_some_trips()
    {
        var policy = new PolicySettings
        {
            TrafficLimits = TrafficMethod.Optimal,
            KeepOpen = [new(null, new("R0"))],
            MinLinkGain = 0,
        };
        var result = Cycle.Run(Outbreak.Chain(1.5, 1.5).Inputs(policy: policy));
        Assert.Single(result.Plan.Closed);
        Assert.True(result.Traffic.Limits!.Single().Allowed > 0);
    }

    [Fact]
    public void The_redesign_keeps_to_a_regions_own_floor()
    {
        var policy = new PolicySettings { TrafficRedesign = RedesignMethod.Optimal, LinkBudget = 0 };
        var outbreak = Outbreak.Chain(1.5, 1.4, 1.45, 1.4);
        var lowest = Cycle.Run(outbreak.Inputs(policy: policy)).Traffic.Redesigned!.MinBy(link => link.Factor);
        var floored = Cycle.Run(
            outbreak.Inputs(
                policy: policy with
                {
                    Regions =
                    [
                        new(new($"R{lowest.From}"), TravelFloor: 0.9),
                        new(new($"R{lowest.To}"), TravelFloor: 0.9),
                    ],
                }
            )
        );
        Assert.True(lowest.Factor < 0.8);
        Assert.InRange(
            floored.Traffic.Redesigned!.Single(link => (link.From, link.To) == (lowest.From, lowest.To)).Factor,
            0.9 - 1e-6,
            1
        );
    }

    [Fact]
    public void Centrality_says_why_it_is_undefined()
    {
        var result = Cycle.Run(
            Outbreak
                .Chain(1.5, 1.4)
                .Inputs(policy: new PolicySettings { ContactFloor = 0.95, TrafficLimits = TrafficMethod.Local })
        );
        Assert.Null(result.Traffic.Centrality);
        Assert.Contains(result.Warnings, warning =>
            warning.Text.Contains("not stable under the plan", StringComparison.Ordinal)
        );
        Assert.Contains(result.Warnings, warning =>
            warning.Text.Contains(
                "even with no travel, growth stays above the limit in R0 and R1",
                StringComparison.Ordinal
            )
        );
    }

    private static List<(int From, int To)> Pairs(Random random, int regions) =>
        [
            .. Enumerable
                .Range(0, 3 * regions)
                .Select(_ => (random.Next(regions), random.Next(regions)))
                .Append((0, 1))
                .Where(pair => pair.Item1 < pair.Item2)
                .Distinct(),
        ];

    /// <summary>The present weights are feasible, often only just, so that the even start is not.</summary>
    private static RedesignProblem RandomRedesign(int seed)
    {
        var random = new Random(seed);
        var regions = random.Next(3, 14);
        WeightedLink[] links =
        [
            .. Pairs(random, regions)
                .Select(pair => (pair, Weight: 0.05 + random.NextDouble()))
                .Select(link => new WeightedLink(
                    link.pair.From,
                    link.pair.To,
                    link.Weight,
                    link.Weight * random.NextDouble(),
                    link.Weight * (1 + (3 * random.NextDouble()))
                )),
        ];
        double[] own = [.. Enumerable.Range(0, regions).Select(_ => 0.08 + (0.05 * random.NextDouble()))];
        var radius = Dense.Radius(
            Dense.Of(
                regions,
                links.SelectMany(link => new[] { (link.From, link.To, link.Weight), (link.To, link.From, link.Weight) })
            )
        );
        var problem = new RedesignProblem(
            own,
            links,
            0.079 / radius,
            links.Sum(link => link.Weight),
            0,
            new NoiseResponse(0, (Noise)random.Next(2))
        );
        var modes = problem.ModesAt(problem.Present);
        return problem with
        {
            Decay = modes.Slowest * (1 - Math.Pow(0.001, random.NextDouble())),
            Response = problem.Response with
            {
                Delay =
                    random.Next(5) == 0 ? 0 : Math.PI / 2 / modes.Fastest * (1 - Math.Pow(0.01, random.NextDouble())),
            },
        };
    }
}

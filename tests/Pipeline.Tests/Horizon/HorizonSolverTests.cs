using System.Text.Json;
using EpiNet.Pipeline.Horizon;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Planning;

namespace EpiNet.Pipeline.Tests.Horizon;

public sealed class HorizonSolverTests
{
    private static readonly JsonElement Cases = JsonElement.Parse(
        File.ReadAllText(Checkout.PathTo("tests/cases/horizon/cases.json"))
    );

    [Theory]
    [InlineData("weak-coupling")]
    [InlineData("strong-coupling")]
    [InlineData("priced-infections")]
    public void The_rounds_reach_the_optimum_that_cvxopt_finds_for_the_whole_network(string name)
    {
        var expected = Cases.GetProperty(name);

        var solution = HorizonSolver.Solve(Problem(name));

        Near.Relative(expected.GetProperty("objective").GetDouble(), solution.Objective, 1e-5);
        Assert.InRange(solution.Gap, 0, 1e-5);
        Assert.All(
            expected
                .GetProperty("contact")
                .EnumerateArray()
                .SelectMany(Numbers)
                .Zip(solution.Contact.SelectMany(weeks => weeks)),
            pair => Assert.Equal(pair.First, pair.Second, 2e-3)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_higher_price_never_gives_more_infections(bool hasGenerationTime)
    {
        var problem = Problem("strong-coupling", hasGenerationTime);

        var infections = Array.ConvertAll([0, 1, 10, 100, 300, 1e3, 1e4, 1e6, 1e9], price =>
        {
            var priced = problem with
            {
                Regions = [.. problem.Regions.Select(region => region with { InfectionPrice = price })],
            };
            var solution = HorizonSolver.Solve(priced);
            Assert.InRange(solution.Gap, 0, 1e-5);
            return Forward(problem, solution.Contact, solution.Travel)
                .Sum(days => days.Take(Week.Days * problem.Weeks).Sum());
        });

        Assert.All(infections.Zip(infections.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First * (1 + 1e-5)));
        Assert.InRange(infections[^1], 0, infections[0] / 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_full_model_touches_the_ceiling_and_does_not_pass_it(bool hasGenerationTime)
    {
        var problem = Problem("strong-coupling", hasGenerationTime) with { WaningRate = 0.01 };

        var solution = HorizonSolver.Solve(problem);

        Assert.Equal(1, Highest(problem, solution.Contact, solution.Travel), 1e-4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void No_sequence_of_tiers_is_cheaper_than_the_one_found(int holdWeeks)
    {
        double[] ladder = [1, 0.8, 0.6, 0.45];
        var network = Problem("weak-coupling");
        var problem = network with { Rates = network.Rates.Without([1, 2]) };
        var choice = new TierChoice(ladder, [.. Enumerable.Repeat((0, 3), 4)], Earlier: 0) { HoldWeeks = holdWeeks };

        var found = TierSolver.Solve(problem, [choice, choice], HorizonSolver.Solve(problem))[0];

        var allowed = Enumerable
            .Range(0, 256)
            .Select(code => new[] { code & 3, (code >> 2) & 3, (code >> 4) & 3, code >> 6 })
            .Where(IsAllowed)
            .ToList();
        Assert.Contains(found, allowed);
        Assert.Equal(allowed.Min(Cost), Cost(found), 1e-9);

        double Cost(int[] tiers) => tiers.Select((tier, week) => problem.DaysOf(week) * ((1 / ladder[tier]) - 1)).Sum();

        bool IsAllowed(int[] tiers)
        {
            int[] since = [0, 0, .. tiers];
            var easesEarly =
                holdWeeks > 0
                && Enumerable.Range(2, 4).Any(k => since[k] < since[k - 1] && since[k - 1] != since[k - 2]);
            double[][] factors =
            [
                [.. tiers.Select(tier => ladder[tier])],
                [0.3, 0.3, 0.3, 0.3],
            ];
            var susceptible = problem.Today.Susceptible[0] - Forward(problem, factors, factors)[0].Take(21).Sum();
            return !easesEarly
                && Highest(problem, factors, factors) <= 1
                && factors[0][^1] * problem.Rates.RegionalReproduction(0, susceptible) <= 1;
        }
    }

    private static double[] Numbers(JsonElement list) =>
        [.. list.EnumerateArray().Select(number => number.GetDouble())];

    private static double Highest(HorizonProblem problem, double[][] contact, double[][] travel) =>
        problem
            .Regions.Zip(Forward(problem, contact, travel), (region, infections) =>
                region.Limits.Max(limit => region.Load!.At(limit.Day, infections) / limit.Most)
            )
            .Max();

    private static double[][] Forward(HorizonProblem problem, double[][] contact, double[][] travel)
    {
        var links = problem.Rates.Links;
        var weeks = Enumerable
            .Range(0, problem.Weeks)
            .Select(week =>
                problem.Rates.Times([
                    .. links.To.Select((to, link) => (links.IsSelf(link) ? contact : travel)[to][week]),
                ])
            );
        return Projections.Infections(problem.Today, Projections.ByDay([.. weeks], problem.Days), problem.WaningRate);
    }

    /// <summary>As answer.py states it.</summary>
    private static HorizonProblem Problem(string name, bool hasGenerationTime = false)
    {
        var stated = Cases.GetProperty(name);
        double One(string key) => stated.GetProperty(key).GetDouble();
        double[] Each(string key) => Numbers(stated.GetProperty(key));
        var infected = Each("infected");
        var all = Enumerable.Range(0, infected.Length);
        var weeks = Enumerable.Range(0, (int)One("weeks"));
        var days = Enumerable.Range(0, (int)One("days"));
        var rates = new Rates(
            LinkPattern.Create(infected.Length, all.SelectMany(to => all.Select(origin => (origin, to)))),
            [.. stated.GetProperty("rates").EnumerateArray().SelectMany(Numbers)],
            [.. all.Select(_ => One("recovery"))]
        )
        {
            Generation = hasGenerationTime ? new GenerationTime(5, 2, One("recovery")) : null,
        };
        var response = new Response(new DelayDistribution((int)One("delay")), One("stay"), windowDays: 1);
        var regions = all.Select(i => new HorizonRegion
        {
            Contact = [.. weeks.Select(_ => new FactorRange(0.3, 1))],
            Travel = [.. weeks.Select(_ => new FactorRange(0.05, 1))],
            ContactPrice = Each("contact_price")[i],
            TravelPrice = Each("travel_price")[i],
            InfectionPrice = Each("infection_price")[i],
            MostReproduction = [.. weeks.Select(week => week == weeks.Last() ? 1 : double.PositiveInfinity)],
            Load = new Load(
                response,
                1,
                [.. days.Select(day => infected[i] * Math.Pow(response.Staying, day + 1))],
                infected[i]
            ),
            Limits = [.. days.Skip(Week.Days).Select(day => new LoadLimit(day, Each("ceiling")[i]))],
        });
        return new HorizonProblem(
            rates,
            new EpidemicState(Each("susceptible"), infected, new double[infected.Length]),
            [.. regions],
            days.Count()
        );
    }
}

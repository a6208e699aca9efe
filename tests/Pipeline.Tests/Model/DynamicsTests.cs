using CsCheck;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Tests.Model;

public sealed class DynamicsTests
{
    /// <summary>
    /// Hota's Assumption 1: recovery in (0, 1], row sums below 1, and an irreducible B. One region is infected.
    /// </summary>
    private static readonly Gen<(Rates Rates, EpidemicState Start)> Epidemics =
        from n in Gen.Int[1, 6]
        from contact in Gen.Double[0.001, 0.999 / n].Array[n * n]
        from recovery in Gen.Double[0.05, 1].Array[n]
        from seed in Gen.Double[0.001, 0.5]
        select (new Rates(Matrices.Complete(n), contact, recovery), EpidemicState.Seeded([seed, .. new double[n - 1]]));

    [Fact]
    public void Theorem1_shares_stay_in_the_simplex_and_the_susceptible_never_rise() =>
        ForAll(
            (rates, states) =>
            {
                var recovered = new double[rates.Recovery.Length];
                foreach (var (before, after) in states.Zip(states.Skip(1)))
                {
                    for (var i = 0; i < recovered.Length; i++)
                    {
                        recovered[i] += rates.Recovery[i] * before.Infected[i];
                        Assert.InRange(after.Susceptible[i], 0, before.Susceptible[i]);
                        Assert.InRange(after.Infected[i], 0, 1);
                        Assert.Equal(1, after.Susceptible[i] + after.Infected[i] + recovered[i], 1e-12);
                    }
                }
            }
        );

    [Fact]
    public void Theorem1_growth_never_rises_and_ends_below_one() =>
        ForAll(
            (rates, states) =>
            {
                var growth = states
                    .Where((_, day) => day < 30 || day % 100 == 0)
                    .Select(state => rates.Growth(state.Susceptible))
                    .ToList();
                Assert.All(growth.Zip(growth.Skip(1)), pair => Assert.True(pair.Second <= pair.First + 1e-12));
                Assert.True(growth[^1] < 1);
            }
        );

    [Fact]
    public void Theorem1_the_infected_vanish_at_least_linearly() =>
        ForAll(
            (rates, states) =>
            {
                // From any day on, x weighed by that day's left Perron vector shrinks by at least that day's growth.
                var matrix = rates.DenseGrowth(states[1000].Susceptible);
                var ratio = Dense.Radius(matrix);
                var left = Dense.PerronVector(matrix.Transpose());
                var weighed = states[1000..].Select(state => state.Infected.Zip(left, (x, w) => x * w).Sum()).ToList();
                Assert.True(ratio < 1);
                Assert.All(weighed.Zip(weighed.Skip(1)), pair =>
                    Assert.True(pair.Second <= (ratio * (1 + 1e-9) * pair.First) + 1e-300)
                );
                Assert.All(states[^1].Infected, share => Assert.True(share < 1e-6));
            }
        );

    [Fact]
    public void One_step_is_the_formula()
    {
        var next = Dynamics.Step(
            new EpidemicState([0.9, 0.5], [0.1, 0.2], [0, 0]),
            new Rates(Matrices.Complete(2), [0.3, 0.05, 0, 0.4], [0.2, 0.1]),
            0.01
        );
        Assert.Equal([0.036, 0.04], next.NewInfections, Close);
        Assert.Equal([0.864, 0.463], next.Susceptible, Close);
        Assert.Equal([0.116, 0.22], next.Infected, Close);
    }

    [Fact]
    public void Rates_that_break_assumption_1_are_sub_stepped()
    {
        // Three steps of a third of a day: s goes 0.5, 0.25, 0.075, then 0.075 * (1 - 0.805).
        var next = Dynamics.Step(EpidemicState.Seeded([0.5]), new Rates(Matrices.Complete(1), [3], [0.3]));
        Assert.Equal(0.014625, next.Susceptible[0], 1e-12);
        Assert.Equal(0.485375, next.NewInfections[0], 1e-12);
    }

    private static bool Close(double expected, double actual) => Math.Abs(expected - actual) < 1e-12;

    private static void ForAll(Action<Rates, List<EpidemicState>> holds) =>
        Epidemics.Check(epidemic =>
        {
            var states = new List<EpidemicState> { epidemic.Start };
            while (states.Count <= 2000)
            {
                states.Add(Dynamics.Step(states[^1], epidemic.Rates));
            }

            holds(epidemic.Rates, states);
        });
}

using EpiNet.Pipeline.Settings;
using EpiNet.Pipeline.Simulation;
using MathNet.Numerics.Statistics;

namespace EpiNet.Pipeline.Tests.Simulation;

public sealed class ObserverTests
{
    [Theory]
    [InlineData(10, 0.3)]
    [InlineData(5000, 0.001)]
    [InlineData(10_000_000, 0.6)]
    public void Draws_have_the_binomial_mean_and_variance(long trials, double probability)
    {
        var random = new Random(1);
        var (mean, variance) = Enumerable
            .Range(0, 20_000)
            .Select(_ => (double)Observer.Draw(random, trials, probability))
            .MeanVariance();
        Assert.Equal(trials * probability, mean, 4 * Math.Sqrt(variance / 20_000));
        Near.Relative(trials * probability * (1 - probability), variance, 0.05);
    }

    [Fact]
    public void Positivity_follows_Bayes_rule_and_recoveries_the_active_cases()
    {
        var observer = new Observer(1e9, new TestingBias(BiasForm.Constant, 10), new Random(1));
        var first = observer.Observe(10_000_000, 0.01, 0.2);
        var second = observer.Observe(0, 0.01, 0.2);
        Near.Relative(1e7 * 0.1 / 1.09, first.Confirmed, 0.005);
        Near.Relative(0.2 * first.Confirmed, second.Recovered, 0.01);
    }
}

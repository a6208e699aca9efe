using EpiNet.Pipeline.Settings;
using MathNet.Numerics.Distributions;

namespace EpiNet.Pipeline.Simulation;

/// <summary>One region's counts for one day.</summary>
internal readonly record struct DailyReport(long Tests, long Confirmed, long Recovered);

/// <summary>
/// Hota's stochastic observer for one region: cases by (7), with only high-risk people tested, and recoveries by (9).
/// </summary>
internal sealed class Observer(double population, TestingBias bias, Random random)
{
    private long active;

    /// <param name="tests">Done today.</param>
    /// <param name="newInfections">The share of people who were infected a delay ago.</param>
    /// <param name="recoveryRate">Today's.</param>
    public DailyReport Observe(long tests, double newInfections, double recoveryRate)
    {
        var weighted = tests > 0 ? bias.Alpha(tests, population) * newInfections : 0;
        var report = new DailyReport(
            tests,
            Draw(random, tests, weighted / (weighted + 1 - newInfections)),
            Draw(random, active, recoveryRate)
        );
        active += report.Confirmed - report.Recovered;
        return report;
    }

    /// <summary>
    /// A binomial draw. Math.NET's makes one draw a trial; splitting at the median trial (a beta variable) takes
    /// logarithmic time.
    /// </summary>
    public static long Draw(Random random, long trials, double probability)
    {
        long successes = 0;
        while (trials > 16)
        {
            var middle = (trials / 2) + 1;
            var value = Beta.Sample(random, middle, trials + 1 - middle);
            if (value >= probability)
            {
                trials = middle - 1;
                probability = probability / value;
            }
            else
            {
                successes = successes + middle;
                trials = trials - middle;
                probability = (probability - value) / (1 - value);
            }
        }

        return successes + Binomial.Sample(random, Math.Clamp(probability, 0, 1), (int)trials);
    }
}

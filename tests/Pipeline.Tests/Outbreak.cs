using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;
using EpiNet.Pipeline.Simulation;

namespace EpiNet.Pipeline.Tests;

/// <summary>
/// A true epidemic and its noise-free reports. Hota (3), (5) and (9) are written out here again, so that nothing
/// expected comes from the code under test. Day 0 is the seed; the first report, on day <see cref="Delay"/>, shows it.
/// </summary>
internal sealed record Outbreak(Network Network, Rates Rates)
{
    public static DateOnly Start { get; } = new(2021, 1, 1);

    public int Days { get; init; } = 60;

    public int Delay { get; init; } = 5;

    public double TestedDaily { get; init; } = 0.003;

    /// <summary>From tests and population. The default is the product's default, written out.</summary>
    public Func<double, double, double> Alpha { get; init; } = (tests, population) => 9 * Math.Sqrt(population / tests);

    /// <summary>From the day and the link.</summary>
    public Func<int, int, double> Factor { get; init; } = (_, _) => 1;

    /// <summary>From the region.</summary>
    public Func<int, double> Seed { get; init; } = region => 1e-4 / (region + 1);

    /// <summary>
    /// Regions in a row, with 2% of each one's people visiting the next. Rates follow the mixing exactly.
    /// </summary>
    public static Outbreak Chain(params double[] reproduction)
    {
        Region[] regions = [.. reproduction.Select((_, i) => new Region($"R{i}", 1e6 * (1 + (i % 3))))];
        var network = MixingPrior.Build(
            regions,
            [
                .. Enumerable
                    .Range(1, regions.Length - 1)
                    .Select(i => new Trip(i - 1, i, 0.02 * regions[i - 1].Population)),
            ]
        );
        return new Outbreak(
            network,
            new Rates(
                network.Links,
                [.. network.Mixing.Select((share, link) => share * 0.2 * reproduction[network.Links.To[link]])],
                [.. regions.Select(_ => 0.2)]
            )
        );
    }

    public Trajectory Truth()
    {
        var n = Network.RegionCount;
        var links = Network.Links;
        double[] seed = [.. Enumerable.Range(0, n).Select(Seed)];
        var states = new List<EpidemicState> { new([.. seed.Select(share => 1 - share)], seed, seed) };
        for (var day = 1; day < Days; day++)
        {
            var s = states[^1].Susceptible;
            var x = states[^1].Infected;
            var u = new double[n];
            for (var link = 0; link < links.LinkCount; link++)
            {
                u[links.To[link]] += s[links.To[link]] * Factor(day, link) * Rates.Contact[link] * x[links.From[link]];
            }

            states.Add(
                new EpidemicState(
                    [.. s.Select((share, i) => share - u[i])],
                    [.. x.Select((share, i) => share + u[i] - (Rates.Recovery[i] * share))],
                    u
                )
            );
        }

        return new Trajectory(Start, states);
    }

    public Observations Reports()
    {
        var truth = Truth();
        return new Observations(
            Start.AddDays(Delay),
            [
                .. Network.Regions.Select(
                    (region, i) =>
                    {
                        var tests = TestedDaily * region.Population;
                        var active = 0.0;
                        var alpha = Alpha(tests, region.Population);
                        double[] cases =
                        [
                            .. truth
                                .States.SkipLast(Delay)
                                .Select(state => state.NewInfections[i])
                                .Select(u => tests * alpha * u / ((alpha * u) + 1 - u)),
                        ];
                        var removed = new double[cases.Length];
                        for (var day = 0; day < cases.Length; day++)
                        {
                            removed[day] = Rates.Recovery[i] * active;
                            active += cases[day] - removed[day];
                        }

                        return new RegionCounts([.. cases.Select(_ => tests)], cases, removed);
                    }
                ),
            ]
        );
    }

    /// <summary>The same tests, with cases drawn at random around the noise-free ones.</summary>
    public Observations NoisyReports(Random random)
    {
        var exact = Reports();
        return exact with
        {
            Regions =
            [
                .. exact.Regions.Select(counts =>
                    counts with
                    {
                        Confirmed =
                        [
                            .. counts.Confirmed.Zip(counts.Tests, (cases, tests) =>
                                (double)Observer.Draw(random, (long)tests, cases / (long)tests)
                            ),
                        ],
                    }
                ),
            ],
        };
    }

    public CycleInputs Inputs(
        ModelSettings? model = null,
        PolicySettings? policy = null,
        params AppliedMeasure[] applied
    ) =>
        new(
            Reports(),
            Network,
            new AppliedMeasures(Network.Links, applied),
            model ?? new ModelSettings(),
            policy ?? new PolicySettings()
        );

    public InferredHistory Infer(ModelSettings model, Observations? reports = null) =>
        StateInference.Infer(reports ?? Reports(), Network.Regions, AppliedMeasures.None(Network.Links), model);
}

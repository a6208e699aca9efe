using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Simulation;

/// <summary>
/// An invented country ten weeks into an outbreak, fading in two outlying regions and growing in the rest, as its
/// laboratories would report it.
/// </summary>
/// <param name="Regions">With invented names.</param>
/// <param name="Trips">Commuters a day.</param>
/// <param name="Reports">By day, then region.</param>
/// <param name="Hospitals">By region: its admissions, occupancy and capacity on the same days.</param>
internal sealed record DemoOutbreak(
    IReadOnlyList<Region> Regions,
    IReadOnlyList<Trip> Trips,
    IReadOnlyList<DailyReport[]> Reports,
    IReadOnlyList<RegionCounts> Hospitals
)
{
    private const int Days = 70;
    private const double TestedDaily = 0.003;
    private const double BedsPerPerson = 0.0025;

    private static readonly (
        string Id,
        double Population,
        double Latitude,
        double Longitude,
        double Reproduction
    )[] Places =
    [
        ("Port Avel", 2_400_000, 45.1, 3.2, 1.42),
        ("Capital", 5_200_000, 46.0, 4.4, 1.55),
        ("Lakeside", 1_300_000, 46.9, 4.0, 1.35),
        ("Ironvale", 1_900_000, 46.5, 5.6, 1.48),
        ("Southmoor", 900_000, 44.6, 4.7, 1.22),
        ("Eastmarch", 1_100_000, 45.6, 6.3, 1.30),
        ("Highfell", 450_000, 47.5, 5.3, 0.9),
        ("Westcliff", 700_000, 46.2, 2.7, 1.15),
        ("Far Isles", 120_000, 44.2, 1.6, 0.92),
    ];

    /// <summary>The delay, recovery and testing bias are the model's defaults.</summary>
    public static DemoOutbreak Generate(int seed)
    {
        var model = new ModelSettings();
        var random = new Random(seed);
        Region[] regions =
        [
            .. Places.Select(place => new Region(
                place.Id,
                place.Population,
                null,
                new Coordinates(place.Latitude, place.Longitude)
            )),
        ];
        Trip[] trips =
        [
            .. from origin in Enumerable.Range(0, regions.Length)
            from destination in Enumerable.Range(0, regions.Length)
            let kilometres = regions[origin].Location!.Value.KilometresTo(regions[destination].Location!.Value)
            where origin != destination && kilometres < 190
            select new Trip(
                origin,
                destination,
                Math.Round(
                    7e-5 * regions[origin].Population * regions[destination].Population / (kilometres * kilometres)
                )
            ),
        ];
        var network = MixingPrior.Build(regions, trips);
        var recovery = 1 / model.InfectiousDays!.Value;
        var rates = new Rates(
            network.Links,
            [.. network.Mixing.Select((share, link) => share * recovery * Places[network.Links.To[link]].Reproduction)],
            [.. regions.Select(_ => recovery)]
        );

        var states = new List<EpidemicState>
        {
            EpidemicState.Seeded([
                .. Places.Select(
                    (place, i) =>
                        place.Reproduction < 1 ? 1.5e-3
                        : i == 0 ? 4e-5
                        : 3e-6
                ),
            ]),
        };
        Observer[] observers =
        [
            .. regions.Select(region => new Observer(region.Population, TestingBias.Default, random)),
        ];
        var hospitals = new WardSettings([.. regions.Select(_ => 0.02)], new DelayDistribution(11, 4), StayDays: 10)
        {
            Capacity = [.. regions.Select(region => Math.Round(BedsPerPerson * region.Population))],
        };
        var ward = new Ward(hospitals, regions, new Random(~seed));
        var reports = new List<DailyReport[]>();
        for (var day = 0; day < Days; day++)
        {
            var seen = states[Math.Max(0, day - model.DelayDays)];
            reports.Add([
                .. observers.Select(
                    (observer, i) =>
                        observer.Observe((long)(TestedDaily * regions[i].Population), seen.NewInfections[i], recovery)
                ),
            ]);
            ward.Step(states);
            states.Add(Dynamics.Step(states[^1], rates));
        }

        var blank = new RegionCounts([], new double[Days], []);
        return new DemoOutbreak(
            regions,
            trips,
            reports,
            [.. regions.Select((_, i) => ward.Reported(blank, i, earlier: null))]
        );
    }
}

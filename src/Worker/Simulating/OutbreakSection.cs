using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Simulation;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Simulating;

/// <summary>A scenario's <c>outbreak</c>: the truth.</summary>
internal static class OutbreakSection
{
    private static readonly string[] StartingKeys = ["reproduction", "infectious_days", "infected", "regions", "links"];
    private static readonly string[] Keys =
    [
        .. StartingKeys,
        "dynamics",
        "delay_days",
        "stochastic",
        "latent_days",
        "immunity_days",
    ];

    /// <summary>A key that sets the rates or the first state, if there is one.</summary>
    public static Setting? StartingKey(Setting? setting) =>
        StartingKeys.Select(key => setting?.Section(Keys)[key]).FirstOrDefault(found => found is not null);

    /// <summary>The rates and the first state.</summary>
    public static OutbreakSettings Start(Setting setting, Network network, Random random)
    {
        var section = setting.Section(Keys);
        var links = network.Links;
        var own = new Section?[network.RegionCount];
        foreach (var entry in section["regions"]?.List() ?? [])
        {
            var region = entry.Section("region", "reproduction", "infectious_days", "infected");
            own[Region(region, "region")] = region;
        }

        double[] recovery =
        [
            .. own.Select(region =>
                1
                / (
                    (region?["infectious_days"] ?? section["infectious_days"])?.Number(
                        days => days >= 1,
                        "at least 1 day"
                    ) ?? 5
                )
            ),
        ];
        double[] transmission =
        [
            .. own.Select(
                (region, i) =>
                    Sir.TransmissionAt(
                        Reproduction(region?["reproduction"] ?? section.Required("reproduction"), random),
                        recovery[i]
                    )
            ),
        ];
        double[] contact = [.. network.Mixing.Select((share, link) => share * transmission[links.To[link]])];
        foreach (var entry in section["links"]?.List() ?? [])
        {
            var link = entry.Section("from", "to", "rate");
            var place = links.Find(Region(link, "from"), Region(link, "to"));
            contact[
                place >= 0
                    ? place
                    : throw entry.Fault("the network has no such link; give it trips in the mobility table")
            ] = link.Required("rate").NonNegative();
        }

        double[] infected =
        [
            .. own.Select(region =>
                (region?["infected"] ?? section["infected"])?.Number(
                    share => share is >= 0 and <= 1,
                    "a share from 0 to 1"
                ) ?? 1e-4
            ),
        ];
        return new OutbreakSettings(new Rates(links, contact, recovery), [EpidemicState.Seeded(infected)]);

        int Region(Section entry, string key) => PolicySection.Region(entry.Required(key)).In(network.Regions);
    }

    /// <summary>How the outbreak departs from the model.</summary>
    public static OutbreakSettings Course(Setting? setting, OutbreakSettings start)
    {
        var section = setting?.Section(Keys);
        var dynamics = section?["dynamics"]?.OneOf<DynamicsKind>() ?? start.Dynamics;
        var misplaced =
            dynamics == DynamicsKind.Sir
                ? section?["delay_days"]
                : section?["stochastic"] ?? section?["latent_days"] ?? section?["immunity_days"];
        return misplaced is not null
            ? throw misplaced.Fault($"has no effect on the {Choice.Name(dynamics)} dynamics")
            : start with
            {
                Dynamics = dynamics,
                DelayDays = section?["delay_days"]?.Number(days => days is >= 0 and <= 365, "from 0 to 365 days") ?? 0,
                Stochastic = section?["stochastic"]?.Flag() ?? false,
                LatentDays = section?["latent_days"]?.Number(days => days is 0 or >= 1, "0, or at least 1 day") ?? 0,
                WaningRate =
                    1 / section?["immunity_days"]?.Number(days => days >= 1, "at least 1 day") ?? start.WaningRate,
            };
    }

    private static double Reproduction(Setting setting, Random random)
    {
        if (!setting.IsSection)
        {
            return setting.NonNegative();
        }

        var range = setting.Section("from", "to");
        return double.Lerp(
            range.Required("from").NonNegative(),
            range.Required("to").NonNegative(),
            random.NextDouble()
        );
    }
}

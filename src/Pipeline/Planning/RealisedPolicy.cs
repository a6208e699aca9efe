using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// A policy in the factors that measures really have. The optimisers work in those, and their answers are turned back
/// into the factors to declare.
/// </summary>
internal sealed class RealisedPolicy
{
    private readonly MeasureEffects effects;
    private readonly IReadOnlyList<Tier> tiers;

    /// <summary>
    /// By realised factor: the tier, floor or held factor that it came from, so that those come back to the last digit.
    /// </summary>
    private readonly Dictionary<double, double> exact = new() { [0] = 0, [1] = 1 };

    public RealisedPolicy(PolicySettings declared, Situation situation)
    {
        effects = situation.Effects;
        tiers = declared.Tiers;
        Policy = declared with
        {
            Tiers = [.. tiers.Select(tier => tier with { Factor = Realised(tier.Factor) })],
            ContactFloor = Floor(declared.ContactFloor),
            TravelFloor = Floor(declared.TravelFloor),
            Regions =
            [
                .. declared.Regions.Select(own =>
                    own with
                    {
                        ContactFloor = own.ContactFloor is { } within ? Floor(within) : null,
                        TravelFloor = own.TravelFloor is { } into ? Floor(into) : null,
                    }
                ),
            ],
        };
        var advised = situation.Earlier?.Regions.Select(measure =>
            measure is null ? null : measure with { Factor = Realised(measure.Factor) }
        );
        Situation = situation with
        {
            Effects = MeasureEffects.AsDeclared,
            Earlier = advised is null ? null : situation.Earlier! with { Regions = [.. advised] },
        };
    }

    public PolicySettings Policy { get; }

    public Situation Situation { get; }

    public double[] Declared(double[] realised) =>
        effects.IsAsDeclared
            ? realised
            : Array.ConvertAll(realised, factor =>
                exact.TryGetValue(factor, out var known) ? known : Math.Round(effects.Declared(factor), 11)
            );

    public Tier? Declared(Tier? realised) => tiers.FirstOrDefault(tier => tier.Name == realised?.Name);

    private double Realised(double declared)
    {
        var realised = effects.Realised(declared);
        exact.TryAdd(realised, declared);
        return realised;
    }

    /// <summary>It allows the same tiers as the declared floor does, whatever each really does.</summary>
    private double Floor(double declared)
    {
        var allowed = tiers
            .Where(tier => tier.Factor >= declared)
            .Select(tier => Realised(tier.Factor))
            .Append(1)
            .Min();
        var barred = tiers.Where(tier => tier.Factor < declared).Select(tier => Realised(tier.Factor)).Append(0).Max();
        var floor = Math.Min(allowed, Math.Max(effects.Realised(declared), Math.BitIncrement(barred)));
        exact.TryAdd(floor, declared);
        return floor;
    }
}

using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.SmallOutbreaks;

/// <summary>Whether one place's outbreak is over.</summary>
/// <param name="Chance">That no further local case is ever reported, if none is imported. Null without any report.</param>
/// <param name="LikelyOn">When that reaches 95% if nothing more is reported. Null if it has, or not within a year.</param>
/// <param name="LastLocalCase">Null if there was none.</param>
/// <param name="ByIncubation">Two of the longest incubation periods after that. Null without a disease.</param>
internal sealed record End(double? Chance, DateOnly? LikelyOn, DateOnly? LastLocalCase, DateOnly? ByIncubation);

/// <summary>The chance that the outbreak is over, in each region and in all, averaged over the error in R.</summary>
internal sealed class Ending
{
    public const double Likely = 0.95;

    /// <summary>After a week with more cases, nothing is over, and no date is worth giving.</summary>
    private const double MostWeeklyCases = 100;

    private const int LongestWait = 365;

    /// <summary>A neighbour's chains count as no longer than at this R.</summary>
    private const double MostReproduction = 0.8;

    /// <summary>R is rounded to this step of its logarithm, so that regions share their tables.</summary>
    private const double Step = 0.05;

    /// <summary>The middles of the five fifths of a standard normal variable.</summary>
    private static readonly double[] Scores = [-1.28, -0.52, 0, 0.52, 1.28];

    private readonly Estimate estimate;
    private readonly Network network;

    /// <summary>By region. Null for one with too many cases.</summary>
    private readonly RecentCases?[] cases;

    /// <summary>By region: the mean size of a chain that starts there.</summary>
    private readonly double[] casesInChain;

    /// <summary>By region, then score.</summary>
    private readonly Extinction[][] tables;

    /// <summary>By quiet days: each region's own logarithm of the chance, by score.</summary>
    private readonly Dictionary<int, double[]?[]> known = [];

    public Ending(Estimate estimate, Network network)
    {
        this.estimate = estimate;
        this.network = network;
        var inputs = estimate.Posterior.Inputs;
        var branching = new Branching(estimate.Model, inputs.GenerationDays());
        var byStep = new Dictionary<int, Extinction>();
        cases =
        [
            .. inputs.Regions.Select(i => Weekly(i) > MostWeeklyCases ? null : new RecentCases(estimate, branching, i)),
        ];
        tables =
        [
            .. inputs.Regions.Select(i =>
                cases[i] is null ? [] : Array.ConvertAll(Scores, score => TableAt(estimate.Reproduction(i), score))
            ),
        ];
        casesInChain =
        [
            .. inputs.Regions.Select(i => 1 / (1 - Math.Min(MostReproduction, estimate.Reproduction(i).Median))),
        ];
        Regions = [.. inputs.Regions.Select(i => EndOf([i], [.. Sources(i)]))];
        All = EndOf([.. inputs.Regions], [.. inputs.Regions.Select(i => (i, 1.0))]);

        double Weekly(int region) => inputs.Observations.Regions[region].WeeklyIncidence(population: 100_000);

        Extinction TableAt(ReproductionEstimate reproduction, double score)
        {
            var log = Math.Log(Math.Max(0.01, reproduction.Median)) + (score * reproduction.LogDeviation);
            var step = (int)Math.Round(log / Step);
            return byStep.TryGetValue(step, out var table)
                ? table
                : byStep[step] = new Extinction(branching, Math.Exp(step * Step));
        }
    }

    public IReadOnlyList<End> Regions { get; }

    public End All { get; }

    /// <summary>The region itself, and each neighbour with the share of its chains that would reach the region.</summary>
    private IEnumerable<(int Region, double Reach)> Sources(int region)
    {
        var links = network.Links;
        for (var link = links.RowStart[region]; link < links.RowStart[region + 1]; link++)
        {
            var from = links.From[link];
            var ofOneCase =
                network.Mixing[link] * network.Regions[region].Population / network.Regions[from].Population;
            yield return (from, from == region ? 1 : Math.Min(1, ofOneCase * casesInChain[from]));
        }
    }

    private End EndOf(int[] regions, (int Region, double Reach)[] sources)
    {
        var observations = estimate.Posterior.Inputs.Observations;
        var last = regions.Max(i => observations.Regions[i].LastLocalCaseDay);
        DateOnly? lastCase = last >= 0 ? observations.FirstDay.AddDays(last) : null;
        var byIncubation = estimate.Model.LongestIncubationDays is { } days ? lastCase?.AddDays(2 * days) : null;
        if (regions.All(i => observations.Regions[i].LastKnownDay < 0))
        {
            return new End(null, null, null, null);
        }

        var chance = Chance(sources, quietDays: 0);
        var hasDate =
            chance < Likely
            && sources.All(source => cases[source.Region] is not null)
            && Chance(sources, LongestWait) >= Likely;
        var (early, late) = (0, LongestWait);
        while (hasDate && late - early > 1)
        {
            var middle = (early + late) / 2;
            (early, late) = Chance(sources, middle) >= Likely ? (early, middle) : (middle, late);
        }

        return new End(chance, hasDate ? observations.LastDay.AddDays(late) : null, lastCase, byIncubation);
    }

    /// <summary>The regions' errors in R are taken to go together.</summary>
    private double Chance((int Region, double Reach)[] sources, int quietDays)
    {
        var own = known.TryGetValue(quietDays, out var found) ? found : known[quietDays] = new double[]?[cases.Length];
        Span<double> logs = stackalloc double[Scores.Length];
        foreach (var (region, reach) in sources)
        {
            own[region] ??= cases[region] is { } recent
                ? Array.ConvertAll(tables[region], table =>
                    table.LogChance(recent, Math.Max(0, quietDays - recent.DaysLate))
                )
                : Array.ConvertAll(Scores, _ =>
                    -estimate.Posterior.Inputs.Observations.Regions[region].WeeklyIncidence(population: 100_000)
                );
            for (var k = 0; k < logs.Length; k++)
            {
                logs[k] += reach * own[region]![k];
            }
        }

        var sum = 0.0;
        foreach (var log in logs)
        {
            sum += Math.Exp(log);
        }

        return sum / logs.Length;
    }
}

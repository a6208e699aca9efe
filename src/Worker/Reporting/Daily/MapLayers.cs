using EpiNet.Pipeline;
using EpiNet.Pipeline.Settings;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Charts;
using EpiNet.Worker.Reporting.Maps;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>What the map can show of a day's advice.</summary>
internal static class MapLayers
{
    /// <summary>The cuts at which measures are drawn darker.</summary>
    public static double[] CutSteps { get; } = [0.05, 0.15, 0.3, 0.4];

    public static List<Layer> Of(Advice advice, InForce inForce) =>
        [
            .. new[]
            {
                Trend(advice.Result),
                Incidence(advice),
                Measures(advice.Result, inForce),
                Load(advice),
            }.OfType<Layer>(),
        ];

    /// <summary>
    /// Against the ceiling, or else the capacity, or else the population. Null without hospitals or a ceiling.
    /// </summary>
    public static Layer? Load(Advice advice)
    {
        var result = advice.Result;
        if (result.Ceiling is { } outlook && outlook.Regions.Any(region => region.Chance is not null))
        {
            var measure = outlook.Ceiling.Measure;
            var (name, subject) = measure switch
            {
                CeilingMeasure.Occupancy => ("Hospitals", "Beds in use"),
                CeilingMeasure.Admissions => ("Hospitals", "Admissions"),
                _ => ("Ceiling", advice.Counted().Capitalised()),
            };
            var shares = outlook.Regions.Select(region => region.Today / region.Height ?? double.NaN);
            return Layer.Stepped(
                'h',
                name,
                $"{subject}, as a share of the ceiling",
                shares,
                [0.5, 0.75, 1, 1.5],
                Percent
            );
        }

        if ((result.Hospitals?.Occupancy ?? result.Hospitals?.Admissions) is not { } hospitals)
        {
            return null;
        }

        var isBeds = hospitals == result.Hospitals!.Occupancy;
        var filled = hospitals
            .Today.Select((beds, i) => beds / result.Inputs.Observations.Regions[i].Capacity?[^1] ?? double.NaN)
            .ToList();
        return isBeds && filled.Exists(double.IsFinite)
            ? Layer.Stepped(
                'h',
                "Hospitals",
                "Beds in use, as a share of capacity",
                filled,
                [0.1, 0.25, 0.5, 0.75],
                Percent
            )
            : Rates(
                'h',
                "Hospitals",
                $"{(isBeds ? "Beds in use" : "Admissions a week")} per 100,000",
                [.. hospitals.Today.Select((count, i) => 100_000 * count / result.Regions[i].Population ?? double.NaN)]
            );
    }

    public static string Rate(double value) => value is > 0 and < 9.95 ? $"{value:0.0}" : $"{value:N0}";

    private static string Percent(double share) => $"{share:0%}";

    private static Layer Trend(CycleResult result)
    {
        var estimates = result.Regions.Select((_, i) => result.Estimate.Reproduction(i)).ToList();
        var trends = estimates.ConvertAll(estimate => Trends.Of(estimate.ChanceGrowing));
        return new Layer(
            't',
            "Trend",
            "Trend of infections",
            [.. Enum.GetValues<Trend>().Select(trend => trend.Signed())],
            [.. estimates.Zip(trends, (estimate, trend) => new Reading((int)trend, estimate.Median, trend.Sign()))]
        )
        {
            Describe = i => $"R {estimates[i].Median:0.00} {trends[i].Signed()}",
        };
    }

    private static Layer Incidence(Advice advice)
    {
        var result = advice.Result;
        var counted = advice.Counted().Capitalised();
        var late = result.Nowcast is null ? "" : ", with those still to come";
        return Rates(
            'c',
            counted,
            $"{counted} per 100,000 in the latest week reported{late}",
            [.. result.Regions.Select((_, i) => advice.Incidence(i))]
        );
    }

    /// <summary>In round steps that a few extreme regions do not stretch.</summary>
    private static Layer Rates(char key, string name, string caption, List<double> values)
    {
        var known = values.Where(double.IsFinite).Order().DefaultIfEmpty().ToList();
        var high = known[(int)(0.95 * (known.Count - 1))];
        var step = Axis.Numbers(0, Math.Max(0.5, high), Layer.Grades + 2).Ticks[1].Value;
        return Layer.Stepped(
            key,
            name,
            caption,
            values,
            [.. Enumerable.Range(1, Layer.Grades - 1).Select(k => k * step)],
            Rate
        );
    }

    /// <summary>The plan's, or else those in force. Null if there are neither.</summary>
    private static Layer? Measures(CycleResult result, InForce inForce)
    {
        var policy = result.Inputs.Policy;
        if (!policy.Advises && !inForce.IsKnown)
        {
            return null;
        }

        var factors = result
            .Regions.Select((_, i) => policy.Advises ? result.Plan.ContactFactor(i) : inForce.Today(i))
            .ToList();
        var caption = policy.Advises
            ? $"Cut in contacts advised from {result.AsOf.AddDays(1):d MMMM}"
            : "Cut in contacts in force";
        var layer = Layer.Stepped('m', "Measures", caption, factors.Select(factor => 1 - factor), CutSteps, Percent);
        var tiers = policy.Tiers.ToList();
        var grades = factors.ConvertAll(factor => tiers.FindIndex(tier => tier.Name == inForce.Name(factor)));
        return tiers.Count > Layer.Grades || grades.Contains(-1)
            ? layer
            : layer with
            {
                Legend = tiers.ConvertAll(tier => $"{tier.Name} ({Wording.Cut(tier.Factor)})"),
                Regions = [.. layer.Regions.Zip(grades, (reading, grade) => reading with { Grade = grade })],
                Describe = i => inForce.Name(factors[i]),
            };
    }
}

using EpiNet.Pipeline.Estimation;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>R today and over time, and what the measures so far have really done to it.</summary>
internal static class SpreadSection
{
    private const int MostCuts = 8;

    public static IEnumerable<Html> Content(Advice advice, PlacePlots plots)
    {
        var result = advice.Result;
        var overall = result.Estimate.OverallReproduction();
        var (low, high) = result.Assessment.ReproductionInterval;
        (string, string, string)[] tiles =
        [
            (
                "R overall",
                $"{overall.Median:0.00}",
                $"90% interval {overall.Interval.Low:0.00} to {overall.Interval.High:0.00}; weighted by infections"
            ),
            (
                "R of the network",
                $"{result.Spread.Reproduction.Current:0.00}",
                $"90% interval {low:0.00} to {high:0.00}; it lies near the worst region's{Wording.Imports(result)}"
            ),
        ];
        var explanation = Paragraph(
            $"R is dated by the day of infection. {advice.Counted().Capitalised()} are reported about {result.Inputs.Model.DelayDays} days later, "
                + "so the newest values lean on the model, and their interval is wider."
        );
        yield return SideBySide(
            plots.Reproduction(null).Figure(),
            Html.Of($"<div>{Tiles(result.Regions.Count > 1 ? tiles : tiles[..1])}{explanation}</div>")
        );
        yield return SignalsChart.Of(advice);
        yield return result.Inputs.Policy.HasMenu ? MenuTables.Effects(advice) : Achieved(advice, plots.InForce);
    }

    /// <summary>For each tier, or else for the cuts that are in force.</summary>
    private static Html Achieved(Advice advice, InForce inForce)
    {
        var estimate = advice.Result.Estimate;
        var tiers = advice.Result.Inputs.Policy.Tiers;
        var factors =
            tiers.Count > 0
                ? [.. tiers.Select(tier => tier.Factor)]
                : advice
                    .Result.Regions.Select((_, i) => Math.Round(inForce.Today(i), 2))
                    .Where(factor => Wording.IsCut(factor) && estimate.HasLearntEffects)
                    .Distinct()
                    .OrderDescending()
                    .ToList();
        if (factors.Count == 0)
        {
            return Html.Empty;
        }

        var every = (int)Math.Ceiling(factors.Count / (double)MostCuts);
        Column<double>?[] columns =
        [
            tiers.Count > 0 ? Text<double>("Tier", inForce.Name) : null,
            Number<double>("Cut declared", factor => 1 - factor, "0%"),
            estimate.HasLearntEffects
                ? Number<double>("Cut achieved", factor => 1 - estimate.EffectOf(factor)!.Realised, "0%")
                : null,
            estimate.HasLearntEffects
                ? new(
                    "90% interval",
                    factor => Range(estimate.EffectOf(factor)!),
                    factor => -estimate.EffectOf(factor)!.Realised
                )
                : null,
            tiers.Any(tier => tier.Description is not null)
                ? Text<double>("Meaning", factor => tiers.First(tier => tier.Factor == factor).Description)
                : null,
        ];
        return Html.Join([
            Heading(estimate.HasLearntEffects ? "What the measures really achieved" : "The tiers"),
            Table(
                "Cuts in transmission",
                tiers.Count > 0 ? factors : [.. factors.Where((_, k) => k % every == 0)],
                [.. columns.OfType<Column<double>>()]
            ),
            Aside(
                estimate.HasLearntEffects
                    ? "Learnt from how the reports of all regions changed after measures did. A tier that was never in force is judged by those that were."
                    : "Their effects have not been learnt from the reports, so each is taken to do what it declares."
            ),
        ]);
    }

    private static Html Range(RealisedEffect effect) =>
        effect.Declared == 1
            ? Html.Of($"–")
            : Html.Of($"{1 - effect.Interval.High:0%} to {1 - effect.Interval.Low:0%}");
}

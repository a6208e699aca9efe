using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Maps;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>One row for each region. Its panel opens with the same figures.</summary>
internal static class RegionsSection
{
    /// <summary>A doubling or halving time longer than this is not worth stating.</summary>
    private const double SteadyDays = 120;

    public static IEnumerable<Html> Content(Advice advice, PlacePlots plots)
    {
        var advises = advice.Result.Inputs.Policy.Advises;
        Column<int>?[] columns =
        [
            new("Region", i =>
                Html.Of($"<a id=\"{RegionMap.Anchor(i)}\" href=\"#{RegionMap.Anchor(i)}\">{advice.RegionName(i)}</a>")
            )
            {
                Wraps = true,
            },
            .. Situation(advice),
            plots.InForce.IsKnown
                ? new(
                    "In force",
                    i => Cell(plots.InForce.Name(plots.InForce.Today(i)), plots.InForce.Named(i)),
                    i => 1 - plots.InForce.Today(i)
                )
                {
                    IsWords = advice.Result.Inputs.Policy.HasMenu,
                    Wraps = advice.Result.Inputs.Policy.HasMenu,
                }
                : null,
            .. advises ? Plan(advice) : [],
        ];
        yield return Paragraph(Headline.Spread(advice));
        yield return Table(
            advice.Result.Regions.Count > 1 ? "The most urgent first. On screen, choose one to see it alone" : "Today",
            advice.RegionsByUrgency(),
            [.. columns.OfType<Column<int>>()]
        );
        yield return Aside(
            "A trend is “growing” if the chance of growth is over 90%, “likely growing” over 75%, “likely declining” "
                + "under 25% and “declining” under 10%. Between those, the data show no clear change. Ranges are 90% intervals."
                + (advises ? $" Cuts are from {(plots.InForce.IsKnown ? "unrestricted" : "today's")} contacts." : "")
        );
    }

    private static Html Cell(string main, string? detail) =>
        detail is null ? Html.Of($"{main}") : Html.Of($"{main}<small>{detail}</small>");

    private static Column<int>?[] Situation(Advice advice)
    {
        var result = advice.Result;
        var estimate = result.Estimate;
        var reproduction = result.Regions.Select((_, i) => estimate.Reproduction(i)).ToList();
        var load = MapLayers.Load(advice);
        return
        [
            new(
                "Trend",
                i => Cell(Trends.Of(reproduction[i].ChanceGrowing).Signed(), Remark(i)),
                i => reproduction[i].ChanceGrowing
            )
            {
                IsWords = true,
            },
            new(
                "Chance of growth",
                i => Html.Of($"{Wording.Chance(reproduction[i].ChanceGrowing)}"),
                i => reproduction[i].ChanceGrowing
            ),
            new("R", i => Cell($"{reproduction[i].Median:0.00}", Range(reproduction[i])), i => reproduction[i].Median),
            new($"{advice.Counted().Capitalised()} a week per 100,000", Incidence, i => Known(advice.Incidence(i))),
            load is null
                ? null
                : new(
                    load.Caption,
                    i => Html.Of($"{(load.Regions[i].Grade is null ? "–" : load.Regions[i].Label)}"),
                    i => load.Regions[i].Grade is null ? null : load.Regions[i].Value
                ),
        ];

        static double? Known(double value) => double.IsFinite(value) ? value : null;
        static string Range(ReproductionEstimate one) => $"{one.Interval.Low:0.00}–{one.Interval.High:0.00}";

        string? Remark(int i) =>
            estimate.StatusOf(i) switch
            {
                RegionStatus.Late => "late: from the model",
                RegionStatus.FewCases => $"few {advice.Counted()}",
                _ => Pace(estimate.DoublingDays(i)),
            };

        Html Incidence(int i)
        {
            var reported = result.Nowcast?.For(i) is [.., var newest]
                ? 100_000 * newest.Reported / result.Regions[i].Population
                : double.NaN;
            return double.IsNaN(advice.Incidence(i))
                ? Html.Of($"–")
                : Cell(
                    MapLayers.Rate(advice.Incidence(i)),
                    double.IsFinite(reported) ? $"{MapLayers.Rate(reported)} reported so far" : null
                );
        }
    }

    private static string? Pace(DoublingTime time) =>
        time.GrowthInterval is { Low: < 1, High: > 1 } ? null
        : time.Days < SteadyDays ? $"doubles in {time.Days:0} days"
        : time.HalvingDays < SteadyDays ? $"halves in {time.HalvingDays:0} days"
        : null;

    private static Column<int>?[] Plan(Advice advice)
    {
        var result = advice.Result;
        var plan = result.Plan;
        var earlier = result.Inputs.Earlier;
        var limitsTravel =
            plan.Menu is null && result.Regions.Where((_, i) => Wording.IsCut(plan.TravelFactor(i))).Any();
        return
        [
            plan.Menu is null
                ? new("Advice on contacts", Contacts, i => 1 - plan.ContactFactor(i))
                : new("Measures advised", Named, i => 1 - plan.ContactFactor(i)) { IsWords = true, Wraps = true },
            limitsTravel
                ? new(
                    "Advice on travel in",
                    i => Html.Of($"{Wording.Cut(plan.TravelFactor(i))}"),
                    i => 1 - plan.TravelFactor(i)
                )
                : null,
            result.Inputs.Policy.RecoveryBoost > 0
                ? Number<int>("Faster recovery", i => plan.RecoveryRise(i), "+0%")
                : null,
            Number<int>(
                "R under the plan",
                i => plan.Rates.RegionalReproduction(i, result.Estimate.Today.Susceptible[i]),
                "0.00"
            ),
            earlier is null
                ? null
                : new(
                    "Since the last advice",
                    i => Html.Of($"{Before(i)}"),
                    i => earlier.Regions[i]?.Factor - plan.ContactFactor(i)
                ),
        ];

        Html Named(int i) =>
            Cell(
                MenuWording.Names(result, plan.MeasuresIn(i)),
                plan.Tiers[i]?.Name ?? (plan.MeasuresIn(i).IsEmpty ? null : Wording.Cut(plan.ContactFactor(i)))
            );

        Html Contacts(int i) =>
            plan.Tiers[i] is { } tier
                ? Cell(tier.Name, Wording.Cut(plan.ContactFactor(i)))
                : Cell(Wording.Cut(plan.ContactFactor(i)), null);

        string Before(int i) =>
            earlier!.Regions[i] is { } standing
            && Math.Abs(plan.ContactFactor(i) - standing.Factor) >= PlanSection.Change
                ? $"{(plan.ContactFactor(i) < standing.Factor ? "stricter" : "looser")}, from {1 - standing.Factor:0%}"
                : "–";
    }
}

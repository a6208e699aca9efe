using EpiNet.Pipeline.Settings;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>
/// <c>report.html</c>: the situation at a glance, and then the questions of a person who must decide, in the order they
/// are asked. A question that has no answer is left out.
/// </summary>
internal static class DailyReport
{
    public static void Write(Advice advice, string folder)
    {
        var plots = new PlacePlots(advice);
        var advises = advice.Result.Inputs.Policy.Advises;
        (string Id, string Title, List<Html> Content)[] questions =
        [
            ("attention", "What needs attention?", [.. AttentionSection.Content(advice)]),
            ("changes", "What changed?", [.. ChangesSection.Content(advice)]),
            ("regions", "How does each region stand?", [.. RegionsSection.Content(advice, plots)]),
            (
                "plan",
                advises ? "What should we do?" : "What would the proposals do?",
                [.. PlanSection.Content(advice, plots.InForce)]
            ),
            ("spread", "How fast is it spreading?", [.. SpreadSection.Content(advice, plots)]),
            ("forecast", "What will happen?", [.. ForecastSection.Content(advice, plots)]),
            ("reasons", "Why these measures?", advises ? [.. ReasonsSection.Content(advice)] : []),
            ("basis", "What is it based on?", [.. BasisSection.Content(advice)]),
        ];
        var answered = questions.Where(question => question.Content.Count > 0).ToList();
        new Page(
            advice.Jurisdiction.Heading,
            $"{(advises ? "Situation and advice" : "Surveillance report")}, with data to {advice.Result.AsOf:d MMMM yyyy}. "
                + $"Revision {advice.Revision}. Status: {advice.Status}.",
            Html.Of(
                $"""
                {AgeNotice(DataAge.Of(advice.Data.Observations))}
                {ChangesSection.FirstLine(advice)}
                {Glance.Of(advice, plots)}
                <nav>{answered.Select(question => Html.Of($"<a href=\"#{question.Id}\">{question.Title}</a>"))}</nav>
                {answered.Select(question => Section(question.Id, question.Title, question.Content))}
                {RegionPanel.Of(advice, plots)}
                """
            )
        ).WriteTo(folder);
    }

    public static string RegionName(this Advice advice, int region) =>
        advice.Result.Regions[region].Name ?? advice.Result.Regions[region].Id;

    /// <summary>With a script it opens the region alone, and without one it leads to the region's row.</summary>
    public static Html RegionLink(this Advice advice, int region) =>
        Html.Of($"<a href=\"#{Maps.RegionMap.Anchor(region)}\">{advice.RegionName(region)}</a>");

    /// <summary>What the feed counts: cases, admissions or visits. A count that is made from a share says so.</summary>
    public static string Counted(this Advice advice) =>
        (advice.Jurisdiction.SharePer is null ? "" : "assumed ") + advice.Result.Inputs.Model.Signal.Word();

    /// <summary>So many of them, rounded.</summary>
    public static string Counted(this Advice advice, double count) =>
        Wording.About(count) is var number and not "1"
            ? $"{number} {advice.Counted()}"
            : $"1 {advice.Counted().TrimEnd('s')}";

    /// <summary>The latest week's count per 100,000. NaN for a region that has never reported.</summary>
    public static double Incidence(this Advice advice, int region) =>
        advice.Result.Inputs.Observations.Regions[region].LastKnownDay < 0
            ? double.NaN
            : advice.Result.WeeklyIncidence(region);

    public static string Capitalised(this string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>The most restricted first, then those with the most cases for their size.</summary>
    public static List<int> RegionsByUrgency(this Advice advice) =>
        [
            .. Enumerable
                .Range(0, advice.Result.Regions.Count)
                .OrderBy(i => advice.Result.Inputs.Policy.Advises ? advice.Result.Plan.ContactFactor(i) : 1)
                .ThenByDescending(advice.Result.WeeklyIncidence),
        ];

    /// <summary>The published bytes know no clock, so the page's script fills this in when it is opened.</summary>
    private static Html AgeNotice(DataAge age) =>
        Html.Of(
            $"""
            <p id="age" class="notice serious" role="alert" data-last-day="{age.LastDay:O}" data-old-from="{age.OldFrom:yyyy-MM-dd}" hidden></p>
            <noscript><p class="notice">This page describes {age.LastDay:d MMMM yyyy}. Compare that with today's date before you act on it.</p></noscript>
            """
        );
}

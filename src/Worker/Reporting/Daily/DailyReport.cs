using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary><c>report.html</c>: the five questions of a person who must decide, in the order they are asked.</summary>
internal static class DailyReport
{
    private static readonly (string Id, string Title, Func<Advice, IEnumerable<Html>> Content)[] Questions =
    [
        ("today", "What should we do today?", TodaySection.Content),
        ("certainty", "How sure is that?", CertaintySection.Content),
        ("forecast", "What will happen?", ForecastSection.Content),
        ("reasons", "Why these measures?", ReasonsSection.Content),
        ("basis", "What is it based on?", BasisSection.Content),
    ];

    public static void Write(Advice advice, string folder) =>
        new Page(
            $"Advice for {advice.Jurisdiction.Name}",
            $"Data to {advice.Result.AsOf:d MMMM yyyy}, revision {advice.Revision}. Status: {(advice.Degraded ? "degraded" : "ok")}.",
            Html.Of(
                $"""
                {AgeNotice(DataAge.Of(advice.Data.Observations))}
                <nav>{Questions.Select(question => Html.Of($"<a href=\"#{question.Id}\">{question.Title}</a>"))}</nav>
                {Questions.Select(question => Section(question.Id, question.Title, question.Content(advice)))}
                """
            )
        ).WriteTo(folder);

    /// <summary>Without those that degrade the advice or call it synthetic, which stand at the top.</summary>
    public static Html Warnings(this Advice advice, params Topic[] topics) =>
        Html.Join(
            advice
                .Data.Warnings.Concat(advice.Result.Warnings)
                .Where(warning => !warning.Degrades && topics.Contains(warning.Topic))
                .Select(warning => Notice("Note", warning.Text))
        );

    public static string RegionName(this Advice advice, int region) =>
        advice.Result.Regions[region].Name ?? advice.Result.Regions[region].Id;

    /// <summary>The most restricted first, then those with the most cases for their size.</summary>
    public static List<int> RegionsByUrgency(this Advice advice) =>
        [
            .. Enumerable
                .Range(0, advice.Result.Regions.Count)
                .OrderBy(advice.Result.Plan.ContactFactor)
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

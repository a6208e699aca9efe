using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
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
}

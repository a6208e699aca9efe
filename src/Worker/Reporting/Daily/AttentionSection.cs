using EpiNet.Worker.Advising;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Writing;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>The warnings, by what the reader should do. Those that ask nothing today are folded.</summary>
internal static class AttentionSection
{
    public static IEnumerable<Html> Content(Advice advice) =>
        WarningGroup.Of(advice.Data.Warnings.Concat(advice.Result.Warnings)).Select(Group);

    private static Html Group(WarningGroup group)
    {
        var list = Html.Of($"<ul>{group.Warnings.Select(warning => Html.Of($"<li>{warning.Text}</li>"))}</ul>");
        return group.Demand switch
        {
            Demand.Check => Html.Of($"<div class=\"notice serious\"><h3>{group.Title}</h3>{list}</div>\n"),
            Demand.Weigh => Html.Of($"<div class=\"notice\"><h3>{group.Title}</h3>{list}</div>\n"),
            _ => Folded($"{group.Title} ({group.Warnings.Count})", list),
        };
    }
}

using EpiNet.Pipeline.Scoring;
using EpiNet.Worker.Reporting.Markup;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting;

/// <summary>Forecast skill, as every page shows it.</summary>
internal static class SkillTable
{
    public const string Explanation =
        "The score is the error over that of \"same as last week\", "
        + "so below 1 is better. Honest intervals hold the truth as often as their name says.";

    public static Html Of<T>(
        string caption,
        IReadOnlyCollection<T> rows,
        Func<T, Skill> skill,
        params Column<T>[] labels
    ) =>
        Table(
            caption,
            rows,
            [
                .. labels,
                Number<T>("Score", row => skill(row).Relative, "0.00"),
                Number<T>("In 50% interval", row => skill(row).Coverage50, "0%"),
                Number<T>("In 90% interval", row => skill(row).Coverage90, "0%"),
                Number<T>("Forecasts", row => skill(row).Forecasts, "N0"),
            ]
        );
}

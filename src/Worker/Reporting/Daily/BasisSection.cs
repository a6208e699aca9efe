using EpiNet.Ingest.Findings;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Reporting.Markup;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>Inputs, repairs and settings.</summary>
internal static class BasisSection
{
    private const int MostRows = 200;

    public static IEnumerable<Html> Content(Advice advice)
    {
        var result = advice.Result;
        var findings = advice.Data.Findings;
        var observations = advice.Data.Observations;
        yield return Paragraph(
            $"It rests on {observations.Days:N0} days of reports from {result.Regions.Count:N0} region{(result.Regions.Count == 1 ? "" : "s")}, "
                + $"starting {observations.FirstDay:d MMMM yyyy}, "
                + $"and was computed by EpiNet {ProgramVersion.Text}."
        );
        yield return Folded(
            "Input files",
            Table(
                advice.Files.Count > MostRows ? $"The first {MostRows} of {advice.Files.Count:N0} inputs" : "Inputs",
                [.. advice.Files.Take(MostRows)],
                Text<InputFile>("Source", file => $"{file.Role}: {file.Name}"),
                Number<InputFile>("Bytes", file => file.Length, "N0"),
                Text<InputFile>("SHA-256", file => file.Sha256)
            )
        );
        yield return findings.Count == 0
            ? Paragraph("The data needed no repair.")
            : Folded(
                $"{findings.Count:N0} repairs and doubts",
                Table(
                    findings.Count > MostRows ? $"The latest {MostRows}; quality.csv has all" : "The latest first",
                    [.. findings.OrderByDescending(finding => finding.Date).Take(MostRows)],
                    Text<Finding>("Date", finding => $"{finding.Date:O}"),
                    Text<Finding>("Region", finding => finding.Region),
                    Text<Finding>("Finding and action", finding =>
                        $"{finding.Measure?.Name() ?? "region"}: {finding.Text}; {finding.Action}"
                    )
                )
            );
        yield return Folded(
            "Settings",
            Table(
                "Defaults included",
                [.. SettingsList.Of(advice.Result)],
                new Column<(string Key, string Value)>("Key", setting => Html.Of($"{setting.Key}")),
                Text<(string Key, string Value)>("Value", setting => setting.Value)
            )
        );
    }
}

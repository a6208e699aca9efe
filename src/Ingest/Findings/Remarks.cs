using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Findings;

/// <summary>
/// What reading the files brought up. Each remark holds from a date, so that an earlier as-of date hears nothing of
/// later rows.
/// </summary>
internal sealed class Remarks
{
    private readonly List<(Finding Finding, bool Warns, bool Degrades)> remarks = [];
    private readonly HashSet<string> made = [];

    /// <summary>The same words are kept once.</summary>
    public void Add(Finding finding, bool warns = false, bool degrades = false)
    {
        if (made.Add($"{finding.Region}\n{finding.Text}"))
        {
            remarks.Add((finding, warns || degrades, degrades));
        }
    }

    public void Add(string text, string action, bool warns = false) =>
        Add(new Finding(null, "", null, text, action), warns);

    public IEnumerable<Finding> Findings(DateOnly last) =>
        remarks.Select(remark => remark.Finding).Where(finding => !(finding.Date > last));

    public IEnumerable<Warning> Warnings(DateOnly last) =>
        remarks
            .Where(remark => remark.Warns && !(remark.Finding.Date > last))
            .Select(remark => new Warning(
                Topic.Data,
                $"{remark.Finding.Text}: {remark.Finding.Action}.",
                remark.Degrades
            ));
}

using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Reporting.Markup;
using EpiNet.Worker.Status;
using static EpiNet.Worker.Reporting.Markup.Parts;

namespace EpiNet.Worker.Web;

/// <summary>The page at <c>/</c>. Its links are relative, so it works behind a proxy's prefix.</summary>
internal static class StatusPage
{
    /// <summary>The revisions listed on the whole page, shared among the jurisdictions.</summary>
    private const int MostRevisions = 1000;
    private const int FewestEach = 3;

    /// <param name="statuses">In the order of the configuration.</param>
    /// <param name="storeError">Null while the store answers. Otherwise the statuses are the last known.</param>
    /// <param name="now">For the age of the data.</param>
    public static IResult Of(IReadOnlyList<JurisdictionStatus> statuses, string? storeError, DateTimeOffset now) =>
        Results.Content(
            new Page(
                "Status",
                $"Version {ProgramVersion.Text}. Times are UTC.",
                Html.Join([
                    Html.Of(
                        $"<nav><a href=\"metrics\">Metrics</a><a href=\"-/healthy\">Health</a><a href=\"-/ready\">Readiness</a></nav>\n"
                    ),
                    storeError is null
                        ? Html.Empty
                        : Notice("No store", $"{storeError} What follows is the last known.", serious: true),
                    Table(
                        "Jurisdictions",
                        statuses,
                        new Column<JurisdictionStatus>("Name", status =>
                            Html.Of($"<a href=\"#{status.Name}\">{status.Name}</a>")
                        )
                        {
                            Wraps = true,
                        },
                        Text<JurisdictionStatus>("Status", status => Summary(status, now)),
                        new("Data to", status =>
                            status.Latest is { } latest
                                ? FileLink(status, $"{latest.AsOf:O}", Page.FileName, $"{latest.AsOf:O}")
                                : Html.Empty
                        ),
                        Text<JurisdictionStatus>("Last run", status =>
                            status.LastRun is { } run ? $"{Time(run.EndedAt)}, {Choice.Name(run.Outcome)}" : "none yet"
                        ),
                        Text<JurisdictionStatus>("Next run", status => Time(status.NextRun))
                    ),
                    .. statuses.Select(status =>
                        Details(status, now, Math.Max(FewestEach, MostRevisions / statuses.Count))
                    ),
                ])
            ).ToString(),
            "text/html; charset=utf-8"
        );

    private static string Summary(JurisdictionStatus status, DateTimeOffset now)
    {
        var age = status.Age?.IsOld(now) == true ? $"DATA {status.Age.Days(now)} days old; " : "";
        var advice =
            status.Latest is not { } latest ? "no advice yet"
            : status.OnlyMonitors ? $"{latest.Status}, monitoring"
            : $"{latest.Status}, goal {(latest.GoalMet ? "met" : "NOT met")}";
        return age + advice + (status.LastRun?.Error is null ? "" : "; FAILING");
    }

    private static Html Details(JurisdictionStatus status, DateTimeOffset now, int most)
    {
        var revisions = status.Dates.SelectMany(date => date.Revisions.Reverse()).ToList();
        return Section(
            status.Name,
            status.Name,
            status.Age?.Caution(now) is { } caution ? Notice("Old data", caution, serious: true) : Html.Empty,
            status.LastRun?.Error is { } error ? Notice("The last cycle failed", error, serious: true) : Html.Empty,
            status.DiffersOn.Count > 0
                ? Notice(
                    "Nodes differ",
                    $"The configuration or release is another on {string.Join(", ", status.DiffersOn)}.",
                    serious: true
                )
                : Html.Empty,
            status.Latest is not { } latest
                ? Html.Empty
                : Html.Of(
                    $"""
                    <p>{FileLink(status, $"{latest.AsOf:O}", Page.FileName, "Read the latest report")}
                    or take <a href="api/v1/{Uri.EscapeDataString(status.Name)}/latest">its JSON</a>.
                    On {latest.AsOf:O}, R was {Reproduction(latest)}{(
                        latest.Synthetic ? ", on synthetic data" : ""
                    )}.</p>
                    """
                ),
            revisions.Count == 0
                ? Html.Empty
                : Table(
                    revisions.Count > most ? $"The latest {most} of {revisions.Count:N0} reports" : "Reports",
                    [.. revisions.Take(most)],
                    new Column<PublishedRevision>("Data to", revision =>
                        FileLink(status, $"revisions/{revision.Key}", Page.FileName, $"{revision.Key.AsOf:O}")
                    ),
                    Number<PublishedRevision>("Rev.", revision => revision.Key.Number, "0"),
                    Text<PublishedRevision>("Published", revision => Time(revision.PublishedAt)),
                    new("Files", revision =>
                        Html.Join(
                            revision
                                .Files.Where(file => file != Page.FileName)
                                .Select(file =>
                                    Html.Of($"{FileLink(status, $"revisions/{revision.Key}", file, file)} ")
                                )
                        )
                    )
                    {
                        Wraps = true,
                    }
                )
        );
    }

    /// <summary>The files of 0.1.0 have only the network's R, which follows its worst region.</summary>
    private static string Reproduction(Recommendation advice) =>
        advice.OverallReproduction is { } overall
            ? $"{overall.Estimate:0.00} ({overall.Low:0.00}-{overall.High:0.00})"
            : $"{advice.ReproductionNumber.Current:0.00}";

    private static Html FileLink(JurisdictionStatus status, string folder, string file, string text) =>
        Html.Of(
            $"<a href=\"files/{Uri.EscapeDataString(status.Name)}/{folder}/{Uri.EscapeDataString(file)}\">{text}</a>"
        );

    private static string Time(DateTimeOffset? moment) => $"{moment?.UtcDateTime:yyyy-MM-dd HH:mm}";
}

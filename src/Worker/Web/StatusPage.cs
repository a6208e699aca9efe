using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Web;

/// <summary>The page at <c>/</c>.</summary>
internal static class StatusPage
{
    /// <param name="statuses">In the order of the configuration.</param>
    /// <param name="storeError">Null while the store answers. Otherwise the statuses are the last known.</param>
    public static IResult Of(IReadOnlyList<JurisdictionStatus> statuses, string? storeError) =>
        Results.Text(string.Concat(statuses.Select(Lines).Prepend(storeError is null ? "" : storeError + "\n")));

    private static string Lines(JurisdictionStatus status) =>
        (status.Latest is { } latest ? $"{status.Name}: {latest.Status}, data to {latest.AsOf:O}, at /api/v1/{status.Name}/latest\n" : $"{status.Name}: no advice yet\n")
        + (status.LastRun is { } run ? $"  last cycle: {run.EndedAt:u} {Choice.Name(run.Outcome)} {run.Error}\n" : "")
        + (status.NextRun is { } next ? $"  next cycle: {next:u}\n" : "")
        + (status.DiffersOn.Count > 0 ? $"  the configuration differs on {string.Join(", ", status.DiffersOn)}\n" : "");
}

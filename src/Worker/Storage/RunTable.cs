using System.Data.Common;
using System.Text.Json;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Storage;

/// <summary>Where a jurisdiction stands, cheap enough to ask every few seconds.</summary>
/// <param name="Changes">Rises whenever a revision is committed or expires.</param>
/// <param name="LastRun">The id of its last cycle.</param>
/// <param name="LastSuccess">The id of its last cycle that did not fail.</param>
/// <param name="CurrentAt">
/// When the last good cycle on all the data began. A run for a past date does not count.
/// </param>
/// <param name="CurrentSettings">That cycle's <see cref="Jurisdiction.CycleHash"/>.</param>
internal sealed record Progress(
    long Changes = 0,
    string? LastRun = null,
    string? LastSuccess = null,
    DateTimeOffset? CurrentAt = null,
    string? CurrentSettings = null
);

/// <summary>The record of every cycle.</summary>
internal sealed class RunTable(Database database)
{
    /// <param name="run">How it ended.</param>
    /// <param name="inputs">Null after a failure. They become the next cycle's previous sources.</param>
    /// <param name="settingsHash">Of the configuration that it ran with.</param>
    public void Add(RunRecord run, Snapshot? inputs, string settingsHash) =>
        database.Write(session =>
        {
            var name = run.Name;
            var cause = run.Cause is { } known ? Choice.Name(known) : null;
            session.Execute(
                $"""
                INSERT INTO runs VALUES (
                    {run.Id}, {name}, {run.Node}, {run.StartedAt}, {run.EndedAt}, {Choice.Name(
                    run.Outcome
                )}, {run.Revision?.AsOf}, {run.Revision?.Number},
                    {cause}, {run.Error}, {JsonSerializer.Serialize(run.Details, StoredJson.Default.RunDetails)})
                """
            );
            session.Execute($"INSERT INTO jurisdictions (name) VALUES ({name}) ON CONFLICT DO NOTHING");

            // A node that wakes up late records its cycle, but one that began after it stays the last.
            var isLast =
                run.Outcome != RunOutcome.Superseded
                && session.Execute(
                    $"""
                    UPDATE jurisdictions SET last_run = {run.Id} WHERE name = {name}
                    AND NOT EXISTS (SELECT 1 FROM runs WHERE id = jurisdictions.last_run AND started_at > {run.StartedAt} AND started_at <= {run.EndedAt})
                    """
                ) > 0;
            if (isLast && inputs is not null)
            {
                SnapshotTable.KeepAsLast(session, name, inputs);
                session.Execute($"UPDATE jurisdictions SET last_success = {run.Id} WHERE name = {name}");
                if (inputs.RequestedAsOf is null)
                {
                    session.Execute(
                        $"""
                        UPDATE jurisdictions SET current_at = {run.StartedAt},
                        current_settings = {settingsHash} WHERE name = {name}
                        """
                    );
                }
            }
        });

    public RunRecord? Find(string? id) =>
        id is null
            ? null
            : database.Read(session => session.Query($"SELECT * FROM runs WHERE id = {id}", Read)).SingleOrDefault();

    /// <summary>Newest first.</summary>
    public IReadOnlyList<RunRecord> Recent(string name, int most) =>
        database.Read(session =>
            session.Query(
                $"SELECT * FROM runs WHERE name = {name} ORDER BY started_at DESC, id DESC LIMIT {most}",
                Read
            )
        );

    /// <summary>Of every jurisdiction, or only of one.</summary>
    public IReadOnlyDictionary<string, Progress> Progress(string only = "") =>
        database
            .Read(session =>
                session.Query(
                    $"""
                    SELECT name, changes, last_run, last_success, current_at,
                    current_settings FROM jurisdictions WHERE {only} IN (name, '')
                    """,
                    row =>
                        (
                            row.GetString(0),
                            new Progress(row.GetInt64(1), row.Text(2), row.Text(3), row.Time(4), row.Text(5))
                        )
                )
            )
            .ToDictionary();

    private static RunRecord Read(DbDataReader row) =>
        new(
            row.GetString(0),
            row.GetString(1),
            row.GetString(2),
            row.Time(3)!.Value,
            row.Time(4)!.Value,
            Choice.Parse<RunOutcome>(row.GetString(5))!.Value
        )
        {
            Revision = row.Date(6) is { } date ? new RevisionKey(date, (int)row.GetInt64(7)) : null,
            Cause = row.Text(8) is { } cause ? Choice.Parse<FailureCause>(cause) : null,
            Error = row.Text(9),
            Details = JsonSerializer.Deserialize(row.GetString(10), StoredJson.Default.RunDetails)!,
        };
}

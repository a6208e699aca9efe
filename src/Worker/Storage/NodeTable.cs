using System.Text.Json;

namespace EpiNet.Worker.Storage;

/// <summary>A daemon that shares the store, with a hash of each of its jurisdictions' settings by name.</summary>
internal sealed record Node(string Id, DateTimeOffset SeenAt, IReadOnlyDictionary<string, string> Settings)
{
    /// <summary>
    /// This process. A restart is a new node, so nothing that the old one left is mistaken for its own.
    /// </summary>
    public static string Own { get; } =
        $"{Environment.MachineName}-{Environment.ProcessId}-{Guid.NewGuid().ToString("N")[..4]}";
}

/// <summary>
/// What each node is configured with, so that nodes can say when they differ. Quartz alone decides who runs what.
/// </summary>
internal sealed class NodeTable(Database database)
{
    /// <summary>Returns every node that was seen in the last day, this one included.</summary>
    public IReadOnlyList<Node> Announce(Node own) =>
        database.Write(session =>
        {
            var settings = JsonSerializer.Serialize(own.Settings, StoredJson.Default.TextByName);

            // The settings of many jurisdictions are long, and written only when they change.
            if (
                session.Execute(
                    $"UPDATE nodes SET seen_at = {own.SeenAt} WHERE id = {own.Id} AND settings = {settings}"
                ) == 0
            )
            {
                session.Execute($"DELETE FROM nodes WHERE id = {own.Id} OR seen_at < {own.SeenAt.AddDays(-1)}");
                session.Execute($"INSERT INTO nodes VALUES ({own.Id}, {own.SeenAt}, {settings})");
            }

            return session.Query(
                $"SELECT id, seen_at, settings FROM nodes WHERE seen_at >= {own.SeenAt.AddDays(-1)} ORDER BY id",
                row => new Node(
                    row.GetString(0),
                    row.Time(1)!.Value,
                    JsonSerializer.Deserialize(row.GetString(2), StoredJson.Default.TextByName)!
                )
            );
        });

    public void Leave(string id) => database.Write(session => session.Execute($"DELETE FROM nodes WHERE id = {id}"));
}

using System.Text.Json;

namespace EpiNet.Worker.Storage;

/// <summary>A daemon that shares the store, with a hash of each of its jurisdictions' settings by name.</summary>
internal sealed record Node(string Id, DateTimeOffset SeenAt, IReadOnlyDictionary<string, string> Settings)
{
    /// <summary>This process. A restart is a new node, so nothing that the old one left is mistaken for its own.</summary>
    public static string Own { get; } = $"{Environment.MachineName}-{Environment.ProcessId}-{Guid.NewGuid().ToString("N")[..4]}";
}

/// <summary>What each node is configured with, so that nodes can say when they differ. Quartz alone decides who runs what.</summary>
internal sealed class NodeTable(Database database)
{
    /// <summary>Returns every node that was seen in the last day, this one included.</summary>
    public IReadOnlyList<Node> Announce(Node own) => database.Write(session =>
    {
        var settings = JsonSerializer.Serialize(own.Settings, StoredJson.Default.IReadOnlyDictionaryStringString);
        session.Execute(
            $"INSERT INTO nodes VALUES ({own.Id}, {own.SeenAt}, {settings}) ON CONFLICT (id) DO UPDATE SET seen_at = excluded.seen_at, settings = excluded.settings");
        session.Execute($"DELETE FROM nodes WHERE seen_at < {own.SeenAt.AddDays(-1)}");
        return session.Query(
            $"SELECT id, seen_at, settings FROM nodes ORDER BY id",
            row => new Node(row.GetString(0), row.Time(1)!.Value, JsonSerializer.Deserialize(row.GetString(2), StoredJson.Default.IReadOnlyDictionaryStringString)!));
    });

    public void Leave(string id) => database.Write(session => session.Execute($"DELETE FROM nodes WHERE id = {id}"));
}

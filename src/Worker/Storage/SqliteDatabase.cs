using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace EpiNet.Worker.Storage;

/// <summary>
/// One file in the state folder. It keeps SQLite's rollback journal: a write-ahead log would write every result twice,
/// and could not even be read on a full disk.
/// </summary>
internal sealed class SqliteDatabase(string folder) : Database
{
    public const string FileName = "epinet.db";

    public override string Description => Path.Combine(folder, FileName);

    public override bool Exists => File.Exists(Description);

    public override long Version(Session session) => session.Number($"PRAGMA user_version");

    public override void BeginMigration(Session session)
    {
        // Every transaction here starts by taking the one write lock.
    }

    public override void SetVersion(Session session, int version) => session.Script($"PRAGMA user_version = {version}");

    /// <summary>A consistent copy, also while cycles run.</summary>
    public void CopyTo(string path) => Read(session => session.Execute($"VACUUM INTO {path}"));

    public override void Dispose()
    {
        // No connection outlives its use.
    }

    protected override DbConnection Open()
    {
        Directory.CreateDirectory(folder);
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = Description,
                Pooling = false,
                ForeignKeys = true,
                DefaultTimeout = 60,
            }.ToString()
        );
        try
        {
            connection.Open();

            // The page size counts only for a new file. Without a busy timeout the driver sleeps 150 ms between tries.
            new Session(connection, transaction: null).Script("PRAGMA page_size = 16384; PRAGMA busy_timeout = 5000");
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    protected override IDisposable? Lock(string name)
    {
        const int WouldBlockOnLinux = 11;
        const int WouldBlockOnMacOS = 35;
        var path = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "locks")).FullName, name + ".lock");
        try
        {
            return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.HResult is WouldBlockOnLinux or WouldBlockOnMacOS)
        {
            return null;
        }
    }
}

using System.Data.Common;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace EpiNet.Worker.Storage;

/// <summary>
/// One file in the state folder. At rest it has SQLite's rollback journal, since a store with a write-ahead log cannot
/// be opened on a full disk or in a read-only folder.
/// </summary>
internal sealed class SqliteDatabase(string folder) : Database
{
    public const string FileName = "epinet.db";

    private volatile bool keepsLog;

    public override string Description => Path.Combine(folder, FileName);

    public override bool Exists => File.Exists(Description);

    public override long Version(Session session) => session.Number($"PRAGMA user_version");

    public override void BeginMigration(Session session)
    {
        // Every transaction here starts by taking the one write lock.
    }

    public override void SetVersion(Session session, int version) => session.Script($"PRAGMA user_version = {version}");

    /// <summary>
    /// Changes to a write-ahead log until this object is disposed of, so that no reader, however slow, holds up a
    /// writer. Where that cannot be done, as on a full disk, the store works on as it is.
    /// </summary>
    public void AdmitSlowReaders()
    {
        keepsLog = true;
        Read(Version);
    }

    /// <summary>A consistent copy, which cycles do not wait for.</summary>
    public void CopyTo(string path)
    {
        AdmitSlowReaders();
        Read(session => session.Execute($"VACUUM INTO {path}"));
    }

    public override void Dispose()
    {
        if (!keepsLog || !Exists)
        {
            return;
        }

        keepsLog = false;
        try
        {
            // It fails while another process has the store open, and then the log is that one's to end.
            using var connection = (SqliteConnection)Open();
            Try(connection, "PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE");
        }
        catch (Exception error) when (error is DbException or IOException or UnauthorizedAccessException)
        {
            // The store is whole with its log too.
        }
    }

    /// <summary>
    /// Moves a commit from the log into the file as far as readers allow, so that the log stays short.
    /// </summary>
    protected override void Committed(DbConnection connection) =>
        Try((SqliteConnection)connection, "PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)");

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
            if (keepsLog)
            {
                KeepLog(connection);
            }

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

    /// <summary>
    /// On every connection, since a backup that ends changes the mode back. The log and its index outlast the
    /// connection, so that reading needs no new space.
    /// </summary>
    private static void KeepLog(SqliteConnection connection)
    {
        const int PersistWal = 10;
        var on = 1;
        _ = FileControl(connection.Handle!, database: 0, PersistWal, ref on);
        Try(connection, "PRAGMA journal_mode = WAL");
    }

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_file_control")]
    private static extern int FileControl(sqlite3 connection, nint database, int operation, ref int value);

    /// <summary>Past the driver, which would go on trying for a minute and then throw.</summary>
    private static void Try(SqliteConnection connection, string statements) =>
        _ = raw.sqlite3_exec(connection.Handle, statements);
}

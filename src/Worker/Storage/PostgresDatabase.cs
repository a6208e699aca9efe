using System.Data.Common;
using EpiNet.Worker.Configuration;
using Npgsql;

namespace EpiNet.Worker.Storage;

/// <summary>A PostgreSQL database, version 14 or later, that several nodes share.</summary>
internal sealed class PostgresDatabase : Database
{
    /// <summary>
    /// The server ends a session that has been silent this long while it holds a lock, so a frozen node holds up
    /// nobody.
    /// </summary>
    private const string Silence = "15s";

    private readonly NpgsqlDataSource pool;
    private readonly NpgsqlDataSource locks;

    /// <exception cref="UsageException">The connection string cannot be read.</exception>
    public PostgresDatabase(string connectionString)
    {
        var settings = PostgresAddress.Parse(connectionString);
        var hosts = settings.Host!.Contains(',') ? settings.Host : $"{settings.Host}:{settings.Port}";
        Description = $"PostgreSQL at {hosts}/{settings.Database ?? settings.Username}";
        if (settings.TargetSessionAttributes is not (null or "any") && !settings.Host.Contains(','))
        {
            // The driver checks the kind of session only when it has a list to choose from.
            settings.Host = $"{settings.Host},{settings.Host}";
        }

        settings.ApplicationName ??= "epinet";
        settings.Options = $"-c idle_in_transaction_session_timeout={Silence} {settings.Options}".Trim();
        if (!settings.ShouldSerialize("GSS Encryption Mode"))
        {
            // Trying Kerberos first prints an error wherever its library is missing, as in the container.
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        ConnectionString = settings.ConnectionString;
        pool = NpgsqlDataSource.Create(settings);
        locks = NpgsqlDataSource.Create(
            new NpgsqlConnectionStringBuilder(ConnectionString)
            {
                Pooling = false,
                KeepAlive = 3,
                Options = $"{settings.Options} -c idle_session_timeout={Silence}",
            }
        );
    }

    public override string Description { get; }

    /// <summary>For Quartz. It may hold a password.</summary>
    public string ConnectionString { get; }

    // A query of the catalogue sees a table that another node made while this transaction waited; to_regclass may not.
    public override long Version(Session session) =>
        session.Number(
            $"SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'epinet_schema'"
        ) == 0
            ? 0
            : session.Number($"SELECT max(version) FROM epinet_schema");

    public override void BeginMigration(Session session) =>
        session.Execute($"SELECT pg_advisory_xact_lock(hashtextextended('epinet schema', 0))");

    public override void SetVersion(Session session, int version)
    {
        session.Script("CREATE TABLE IF NOT EXISTS epinet_schema (version BIGINT PRIMARY KEY)");
        session.Execute($"INSERT INTO epinet_schema VALUES ({version})");
    }

    public override void Dispose()
    {
        pool.Dispose();
        locks.Dispose();
    }

    protected override DbConnection Open() => pool.OpenConnection();

    protected override IDisposable? Lock(string name)
    {
        var connection = locks.OpenConnection();
        var held = false;
        try
        {
            held = new Session(connection, transaction: null).Query(
                $"SELECT pg_try_advisory_lock(hashtextextended(current_schema() || ' epinet cycle ' || {name}, 0))",
                row => row.GetBoolean(0)
            )[0];
            return held ? connection : null;
        }
        finally
        {
            if (!held)
            {
                connection.Dispose();
            }
        }
    }
}

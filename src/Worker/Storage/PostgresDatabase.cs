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
        var settings = Parse(connectionString);
        Description = $"PostgreSQL at {settings.Host}:{settings.Port}/{settings.Database ?? settings.Username}";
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

    /// <summary>The driver's own complaint may quote the password, so it is not passed on.</summary>
    private static NpgsqlConnectionStringBuilder Parse(string text)
    {
        const string Expected =
            "--database: not a connection string such as "
            + "Host=db;Database=epinet;Username=epinet or postgresql://epinet@db/epinet.";
        try
        {
            var settings =
                Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql"
                    ? FromUrl(url)
                    : new(text);
            return string.IsNullOrEmpty(settings.Host) ? throw new UsageException(Expected) : settings;
        }
        catch (Exception error)
            when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new UsageException(Expected);
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port < 0 ? NpgsqlConnection.DefaultPort : url.Port,
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
            Username = user[0] == "" ? null : user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (var (key, value) in Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(url.Query))
        {
            settings[key] =
                key == "sslmode" ? value.ToString().Replace("-", "", StringComparison.Ordinal) : value.ToString();
        }

        return settings;
    }
}

namespace EpiNet.Testing;

/// <summary>
/// A PostgreSQL of the test's own, on loopback. It starts when first asked for a database, which needs a skippable
/// test.
/// </summary>
public sealed class PostgresServer : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly int port = ExternalTool.FreePort();
    private string? programs;
    private int databases;

    /// <summary>Returns the connection string of a new, empty database.</summary>
    public string NewDatabase()
    {
        if (programs is null)
        {
            const string Debian = "/usr/lib/postgresql";
            programs = Directory.Exists(Debian)
                ? Path.Combine(Directory.GetDirectories(Debian).Max()!, "bin")
                : Path.GetDirectoryName(Checkout.Tool("initdb"));
            if (Environment.IsPrivilegedProcess)
            {
                ExternalTool.Run(["chown", "nobody", scratch.Root]);
            }

            Run(
                "initdb",
                "--pgdata",
                scratch["data"],
                "--username",
                "epinet",
                "--auth",
                "trust",
                "--encoding",
                "UTF8",
                "--no-locale",
                "--no-sync"
            );
            Start();
        }

        var name = $"test{++databases}";
        Query("postgres", $"CREATE DATABASE {name}");
        return $"Host=127.0.0.1;Port={port};Username=epinet;Database={name}";
    }

    /// <summary>The rows, with bars between their columns.</summary>
    public string[] Query(string database, string statement) =>
        Run(
                "psql",
                "-XAt",
                "-h",
                "127.0.0.1",
                "-p",
                $"{port}",
                "-U",
                "epinet",
                "-d",
                database.Split('=')[^1],
                "-c",
                statement
            )
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Runs a dump's statements.</summary>
    public void Restore(string database, string dump) =>
        ExternalTool.Run([
            Path.Combine(programs!, "psql"),
            "-Xq",
            "-v",
            "ON_ERROR_STOP=1",
            "-h",
            "127.0.0.1",
            "-p",
            $"{port}",
            "-U",
            "epinet",
            "-d",
            database.Split('=')[^1],
            "-f",
            dump,
        ]);

    public void Start() =>
        Run(
            "pg_ctl",
            "start",
            "--pgdata",
            scratch["data"],
            "--wait",
            "--log",
            scratch["log"],
            "--options",
            $"-c listen_addresses=127.0.0.1 -c port={port} -c unix_socket_directories='' -c fsync=off"
        );

    /// <summary>As in a crash, without a checkpoint or a goodbye.</summary>
    public void Stop() => Run("pg_ctl", "stop", "--pgdata", scratch["data"], "--wait", "--mode", "immediate");

    public void Dispose()
    {
        if (File.Exists(scratch["data/postmaster.pid"]))
        {
            Stop();
        }

        scratch.Dispose();
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private string Run(string program, params string[] arguments)
    {
        string[] asNobody = Environment.IsPrivilegedProcess
            ? ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"]
            : [];
        return ExternalTool.Run([.. asNobody, Path.Combine(programs!, program), .. arguments]);
    }
}

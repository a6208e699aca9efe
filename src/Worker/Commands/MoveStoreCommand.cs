using System.CommandLine;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet move-store</c>.</summary>
internal static class MoveStoreCommand
{
    public static Command Create()
    {
        var command = new Command(
            "move-store",
            "Copy the SQLite store in --state into the PostgreSQL of --database. The SQLite store stays."
        )
            .WithProcessSettings()
            .WithExamples("epinet move-store --state /var/lib/epinet/state --database 'Host=db;Username=epinet'");
        command.SetAction(parsed =>
        {
            var process = parsed.Settings();
            using var target = process.Database is null
                ? throw new UsageException("move-store needs --database or EPINET_DATABASE.")
                : process.Store();
            using var source = Store.At(process.State, connectionString: null);
            source.PrepareExisting();
            target.Prepare();
            foreach (var name in source.Runs.Progress().Keys.Order(StringComparer.Ordinal))
            {
                var copied = StoreTransfer.Copy(name, source, target);
                Console.WriteLine(
                    $"{name}: {(copied ? "copied" : "already there")}, "
                        + $"{source.Revisions.Of(name).Count} revisions, every file checked against its hash."
                );
            }

            return ExitStatus.Done;
        });
        return command;
    }
}

using System.CommandLine;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet backup</c>.</summary>
internal static class BackupCommand
{
    public static Command Create()
    {
        var to = new Option<string>("--to")
        {
            Description = "A new folder, which can then be used as --state.",
            HelpName = "FOLDER",
            Required = true,
        };
        var command = new Command("backup", "Copy the SQLite store, also while the daemon runs.") { to }
            .WithProcessSettings()
            .WithExamples("epinet backup --state /var/lib/epinet/state --to /backup/epinet-monday");
        command.SetAction(parsed =>
        {
            using var store = parsed.Settings().Store();
            var database =
                store.Database as SqliteDatabase
                ?? throw new UsageException("backup copies a SQLite store. Use pg_dump for PostgreSQL.");
            var folder = parsed.GetRequiredValue(to) is { Length: > 0 } given
                ? Path.GetFullPath(given)
                : throw new UsageException("--to needs a folder.");
            var target = Path.Combine(folder, SqliteDatabase.FileName);
            if (Path.Exists(target))
            {
                throw new UsageException($"--to: {target} exists already, and a backup replaces nothing.");
            }

            store.PrepareExisting();
            using var draft = new Draft(
                Directory.CreateDirectory(Path.Combine(folder, $".draft-{Guid.NewGuid():N}")).FullName
            );
            var copy = Path.Combine(draft.Root, SqliteDatabase.FileName);
            database.CopyTo(copy);
            using (var written = File.OpenHandle(copy, FileMode.Open, FileAccess.ReadWrite))
            {
                RandomAccess.FlushToDisk(written);
            }

            File.Move(copy, target);
            Console.WriteLine($"Copied the store to {target}, {new FileInfo(target).Length:N0} bytes.");
            return ExitStatus.Done;
        });
        return command;
    }
}

using System.CommandLine;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet history</c>.</summary>
internal static class HistoryCommand
{
    private const int RecentRuns = 20;

    public static Command Create()
    {
        var name = ProcessOptions.Name();
        var command = new Command("history", "List a jurisdiction's stored revisions and its last cycles.") { name }
            .WithProcessSettings()
            .WithExamples("epinet history --name italy");
        command.SetAction(parsed =>
        {
            using var store = parsed.Settings().Store();
            store.PrepareExisting();
            var revisions = store.History(parsed.GetRequiredValue(name));
            Console.WriteLine($"Revisions: {revisions.Count}");
            foreach (var revision in revisions)
            {
                var files = revision.Expired
                    ? "expired"
                    : $"{revision.Files.Count} files, {revision.Files.Sum(file => file.Length):N0} bytes";
                Console.WriteLine(
                    $"  {revision.Key}  published {revision.PublishedAt:u} by EpiNet {revision.Version}, {files}"
                );
            }

            Console.WriteLine("Last cycles:");
            foreach (var run in store.Runs.Recent(parsed.GetRequiredValue(name), RecentRuns).Reverse())
            {
                var seconds = (run.EndedAt - run.StartedAt).TotalSeconds;
                var outcome = Choice.Name(run.Outcome);
                Console.WriteLine(
                    Terminal.Plain(
                        $"  {run.StartedAt:u}  {seconds, 5:0.0} s  {run.Node}  {outcome} {run.Revision}{run.Error}"
                    )
                );
            }

            return ExitStatus.Done;
        });
        return command;
    }
}

using System.CommandLine;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Notifying;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Running;
using EpiNet.Worker.Scheduling;
using EpiNet.Worker.Storage;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet run</c>.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var config = ProcessOptions.Config();
        var asOf = ProcessOptions.Date("--as-of", "Drop the rows after this date.");
        var command = new Command("run", "Run one cycle, publish its files and print the advice.") { config, asOf }
            .WithProcessSettings()
            .WithExamples(
                "epinet run --config italy.yaml",
                "epinet run --config italy.yaml --as-of 2020-10-25 --out /tmp/autumn"
            );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(config);
                await RunAsync(
                    () => ConfigurationFile.Load(path),
                    parsed.GetValue(asOf),
                    parsed.Settings(),
                    cancellation
                );
                return ExitStatus.Done;
            }
        );
        return command;
    }

    public static async Task RunAsync(
        Func<Jurisdiction> load,
        DateOnly? asOf,
        ProcessSettings process,
        CancellationToken cancellation
    )
    {
        // Reading the configuration and starting the libraries each take a tenth of a small cycle.
        var loading = Task.Run(load, cancellation);
        using var logs = LoggerFactory.Create(logging => logging.ToStandardError(process.LogFormat, LogLevel.Warning));
        using var sources = new SourceAccess(TimeProvider.System, logs.CreateLogger<SourceAccess>());
        using var store = process.Store();
        using var runner = new CycleRunner(
            sources,
            store,
            process.Out,
            TimeProvider.System,
            logs.CreateLogger<CycleRunner>()
        );
        var jurisdiction = await loading;

        // Reading the feeds leaves a core idle.
        _ = Task.Run((Action)Recommendation.PrepareJson + Terminal.PrepareTables, cancellation);
        var display = new StageDisplay();
        runner.StageFinished = display.Finished;
        var published = await display.WhileAsync(
            Task.Run(() => runner.RunAsync(jurisdiction, asOf, cancellation), cancellation)
        );
        PrintAge(DataAge.Of(published.Advice.Data.Observations), asOf);
        AdviceTable.Print(Terminal.Output, published.Advice, published.Folder);
        if (published.Outcome != RunOutcome.Published)
        {
            Console.WriteLine(
                published.Outcome == RunOutcome.Unchanged
                    ? "The inputs are unchanged, so nothing new was published."
                    : "Another node published this date meanwhile. The files are that node's."
            );
        }

        if (jurisdiction.Receivers.Count > 0)
        {
            // One attempt for each receiver. What is left waits in the store for the daemon or the next run.
            using var courier = new Courier(store, TimeProvider.System, logs.CreateLogger<Courier>());
            await Task.WhenAll(
                jurisdiction.Receivers.Select(to => courier.DeliverAsync(jurisdiction, to, cancellation))
            );
        }
    }

    /// <summary>A run for a past date is meant to be old, so its data are judged as on that date.</summary>
    private static void PrintAge(DataAge age, DateOnly? asOf)
    {
        var now = TimeProvider.System.GetUtcNow();
        var asked = asOf is { } date ? new DateTimeOffset(date, TimeOnly.MinValue, TimeSpan.Zero) : now;
        if (age.IsOld(asked) && age.Caution(now) is { } caution)
        {
            Console.WriteLine($"OLD DATA. {caution}");
        }
    }
}

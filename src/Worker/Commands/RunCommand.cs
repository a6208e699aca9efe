using System.CommandLine;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Running;
using EpiNet.Worker.Telemetry;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet run</c>.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var (config, asOf) = (ProcessOptions.Config(), ProcessOptions.Date("--as-of", "Drop the rows after this date."));
        var command = new Command("run", "Run one cycle, publish its files and print the advice.") { config, asOf }.WithProcessSettings();
        command.SetAction(async (parsed, cancellation) =>
        {
            await RunAsync(ConfigurationFile.Load(parsed.GetRequiredValue(config)), parsed.GetValue(asOf), parsed.Settings(), cancellation);
            return ExitStatus.Done;
        });
        return command;
    }

    public static async Task RunAsync(Jurisdiction jurisdiction, DateOnly? asOf, ProcessSettings process, CancellationToken cancellation)
    {
        using var logs = LoggerFactory.Create(logging => logging.ToStandardError(process.LogFormat, LogLevel.Warning));
        using var sources = new SourceAccess(TimeProvider.System, logs.CreateLogger<SourceAccess>());
        var published = await new CycleRunner(sources, new OutputFolder(process.Out)).RunAsync(jurisdiction, asOf, cancellation);
        AdviceTable.Print(Terminal.Output, published.Advice, published.Folder);
    }
}

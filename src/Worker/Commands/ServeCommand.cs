using System.CommandLine;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Scheduling;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet serve</c>.</summary>
internal static class ServeCommand
{
    public static Command Create()
    {
        var configs = new Option<string[]>("--config") { Description = "A jurisdiction's YAML configuration. Repeat it for several.", HelpName = "FILE", Required = true };
        var command = new Command("serve", "Run each jurisdiction's cycle on its schedule, and serve the advice and metrics.") { configs }
            .WithProcessSettings();
        command.SetAction(async (parsed, cancellation) =>
        {
            await Daemon.RunAsync(ConfigurationFile.LoadAll(parsed.GetRequiredValue(configs)), parsed.Settings(), cancellation);
            return ExitStatus.Done;
        });
        return command;
    }
}

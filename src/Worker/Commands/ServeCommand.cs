using System.CommandLine;
using EpiNet.Worker.Scheduling;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet serve</c>.</summary>
internal static class ServeCommand
{
    public static Command Create()
    {
        var configs = new Option<string[]>("--config")
        {
            Description =
                "A jurisdiction's YAML configuration, or a folder of them. "
                + "Repeat it for several. SIGHUP reads them again.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command(
            "serve",
            "Run each jurisdiction's cycle on its schedule, and serve the advice and metrics."
        )
        {
            configs,
        }
            .WithProcessSettings()
            .WithExamples(
                "epinet serve --config italy.yaml --config austria.yaml",
                "epinet serve --config /etc/epinet --database 'Host=db;Username=epinet'"
            );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await Daemon.RunAsync(parsed.GetRequiredValue(configs), parsed.Settings(), cancellation);
                return ExitStatus.Done;
            }
        );
        return command;
    }
}

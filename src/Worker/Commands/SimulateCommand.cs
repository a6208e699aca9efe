using System.CommandLine;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Reporting;
using EpiNet.Worker.Simulating;
using EpiNet.Worker.Writing;
using Spectre.Console;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet simulate</c>.</summary>
internal static class SimulateCommand
{
    public static Command Create()
    {
        var file = new Option<string>("--scenario")
        {
            Description = "The scenario's YAML file.",
            HelpName = "FILE",
            Required = true,
        };
        var seed = new Option<int?>("--seed") { Description = "Overrides the scenario's seed." };
        var command = new Command(
            "simulate",
            "Run the closed loop against a simulated outbreak, beside no control and an all-seeing controller."
        )
        {
            file,
            seed,
        }
            .WithProcessSettings()
            .WithExamples("epinet simulate --scenario config/scenarios/five-countries.yaml");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var process = parsed.Settings();
                using var logs = LoggerFactory.Create(logging =>
                    logging.ToStandardError(process.LogFormat, LogLevel.Warning)
                );
                using var sources = new SourceAccess(TimeProvider.System, logs.CreateLogger<SourceAccess>());
                var (name, scenario) = await ScenarioFile.LoadAsync(
                    parsed.GetRequiredValue(file),
                    parsed.GetValue(seed),
                    sources,
                    cancellation
                );
                Directory.CreateDirectory(process.Out);
                var simulation = Terminal
                    .Error.Progress()
                    .AutoClear(true)
                    .Start(progress =>
                    {
                        var bar = progress.AddTask(
                            "Simulating",
                            maxValue: Simulation.Controllers(scenario).Length * scenario.Days
                        );
                        return Simulation.Run(name, scenario, () =>
                        {
                            cancellation.ThrowIfCancellationRequested();
                            bar.Increment(1);
                        });
                    });

                simulation.WriteTables(process.Out);
                SimulationReport.Page(simulation).WriteTo(process.Out);
                Print(simulation, process.Out);
                return ExitStatus.Done;
            }
        );
        return command;
    }

    private static void Print(Simulation simulation, string folder)
    {
        Console.WriteLine(
            Terminal.Plain(
                $"{simulation.Name}: {simulation.Scenario.Days} simulated days from {simulation.Scenario.FirstDay:O}."
            )
        );
        var table = new Table().Border(TableBorder.Rounded).AddColumn("Controller");
        string[] ofCeiling = simulation.Scenario.Policy.Ceiling is null ? [] : ["Over ceiling", "Highest"];
        Array.ForEach(["Infections per person", "At the peak", "Cost", "Days in decline", .. ofCeiling], header =>
            table.AddColumn(new TableColumn(header).RightAligned())
        );
        foreach (var run in simulation.Runs)
        {
            string[] cells =
            [
                Simulation.Label(run.Controller),
                $"{run.Infections:0.000}",
                $"{run.PeakInfected:0.00%}",
                $"{run.TotalCost:0.00}",
                $"{run.DaysInDecline:0%}",
                $"{run.DaysOverCeiling:0.0%}",
                $"{run.PeakOverCeiling:0%}",
            ];
            table.AddRow(cells[..table.Columns.Count]);
        }

        Terminal.Output.Write(table);
        Console.WriteLine("Days in decline: of those under a plan, the share with true growth at most 1.");
        if (ofCeiling.Length > 0)
        {
            Console.WriteLine(
                "Over ceiling: the share of region-days above it. Highest: the worst one, as a share of it."
            );
        }

        Console.WriteLine(Terminal.Plain($"Files: {folder}"));
    }
}

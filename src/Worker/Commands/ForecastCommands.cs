using System.CommandLine;

namespace EpiNet.Worker.Commands;

/// <summary>The commands that judge forecasts.</summary>
internal static class ForecastCommands
{
    public static IEnumerable<Command> All => [BacktestCommand.Create()];
}

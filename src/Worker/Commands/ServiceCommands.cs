using System.CommandLine;

namespace EpiNet.Worker.Commands;

/// <summary>The commands that publish and keep advice.</summary>
internal static class ServiceCommands
{
    public static IEnumerable<Command> All =>
    [
        DemoCommand.Create(), RunCommand.Create(), ServeCommand.Create(), ReplayCommand.Create(), HistoryCommand.Create(), BackupCommand.Create(),
        MoveStoreCommand.Create(), HealthCommand.Create(),
    ];
}

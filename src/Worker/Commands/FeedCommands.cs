using System.CommandLine;

namespace EpiNet.Worker.Commands;

/// <summary>The commands that help to set a feed up.</summary>
internal static class FeedCommands
{
    public static IEnumerable<Command> All => [InitCommand.Create(), CheckCommand.Create()];
}

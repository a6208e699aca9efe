using System.CommandLine;
using System.Runtime.CompilerServices;

namespace EpiNet.Worker.Commands;

/// <summary>The examples at the end of <c>--help</c>. The program's own help shows each command's first.</summary>
internal static class HelpExamples
{
    private static readonly ConditionalWeakTable<Command, string[]> Examples = [];

    public static Command WithExamples(this Command command, params string[] lines)
    {
        Examples.Add(command, lines);
        return command;
    }

    public static void Print(Command command, TextWriter output)
    {
        var lines = Of(command).Concat(command.Subcommands.SelectMany(inner => Of(inner).Take(1))).ToList();
        if (lines.Count > 0)
        {
            output.WriteLine($"Examples:\n  {string.Join("\n  ", lines)}");
        }
    }

    private static string[] Of(Command command) => Examples.TryGetValue(command, out var lines) ? lines : [];
}

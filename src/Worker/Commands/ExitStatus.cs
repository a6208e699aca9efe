using System.CommandLine;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Commands;

/// <summary>Runs a command and turns whatever ends it into a message and an exit status.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int InternalFault = 1;
    public const int BadUsage = 2;
    public const int SourceUnusable = 3;

    public static async Task<int> OfAsync(ParseResult command)
    {
        if (command.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var manual =
                command.CommandResult.Command is RootCommand
                    ? "epinet --help"
                    : $"epinet {command.CommandResult.Command.Name} --help";
            return Fail(BadUsage, $"{string.Join(" ", command.Errors.Select(error => error.Message))} See '{manual}'.");
        }

        if (command.Action is System.CommandLine.Help.HelpAction help)
        {
            help.Invoke(command);
            HelpExamples.Print(command.CommandResult.Command, Console.Out);
            return Done;
        }

        try
        {
            return await command.InvokeAsync(
                new InvocationConfiguration
                {
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeSpan.FromSeconds(8),
                }
            );
        }
        catch (Exception error)
        {
            return error switch
            {
                UsageException or UnknownRegionException => Fail(BadUsage, error.Message),
                UnusableDataException => Fail(SourceUnusable, error.Message),
                OperationCanceledException => Fail(InternalFault, "Interrupted."),
                IOException or UnauthorizedAccessException => Fail(InternalFault, error.Message),
                _ => Fail(InternalFault, $"Internal fault. Please report it.\n{error}"),
            };
        }
    }

    private static int Fail(int status, string message)
    {
        Console.Error.WriteLine($"epinet: {string.Join('\n', message.Split('\n').Select(Terminal.Plain))}");
        return status;
    }
}

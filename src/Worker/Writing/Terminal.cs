using Spectre.Console;

namespace EpiNet.Worker.Writing;

/// <summary>The two standard streams, for tables and progress bars.</summary>
internal static class Terminal
{
    /// <summary>Wide enough that a pipe or a log gets each row of a table on one line.</summary>
    private const int RedirectedWidth = 400;

    public static IAnsiConsole Output => On(Console.Out, Console.IsOutputRedirected);

    public static IAnsiConsole Error => On(Console.Error, Console.IsErrorRedirected);

    /// <summary>Users' text with nothing in it that a terminal would obey.</summary>
    public static string Plain(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '\uFFFD' : c));

    /// <summary>A cell that shows users' text as it is, markup included.</summary>
    public static Text Cell(string text) => new(Plain(text));

    /// <summary>Draws a table that nobody sees. The first one loads the library, which takes a twentieth of a small cycle.</summary>
    public static void PrepareTables() =>
        On(TextWriter.Null, redirected: true)
            .Write(new Table().Border(TableBorder.Rounded).AddColumn("Region").AddRow(Cell("all")));

    private static IAnsiConsole On(TextWriter writer, bool redirected)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = redirected ? AnsiSupport.No : AnsiSupport.Detect,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = redirected || console.Profile.Width < 20 ? RedirectedWidth : console.Profile.Width;
        return console;
    }
}

using System.CommandLine;
using System.Globalization;
using System.Net;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Scheduling;

namespace EpiNet.Worker.Commands;

/// <summary>
/// The flags that commands share. A process setting is also an <c>EPINET_*</c> variable, which the flag overrides.
/// </summary>
internal static class ProcessOptions
{
    private static readonly Option<string> Out = Setting("out", "./out", "The folder that results are published in.");
    private static readonly Option<string> State = Setting(
        "state",
        "./state",
        "The folder that EpiNet keeps its own files in."
    );
    private static readonly Option<string> Listen = Setting(
        "listen",
        "127.0.0.1:9740",
        "The address and port that the daemon serves HTTP on."
    );
    private static readonly Option<string> Format = Setting(
        "log-format",
        "text",
        "How logs are written to standard error: text, json or journald."
    );

    // It has no default to show, because --help would print the variable's password with it.
    private static readonly Option<string> Database = new("--database")
    {
        Description =
            "A PostgreSQL connection string, "
            + "to keep the store there and not in the state folder. Also EPINET_DATABASE.",
    };

    public static Option<string> Name() =>
        new("--name")
        {
            Description = "The jurisdiction's name.",
            HelpName = "NAME",
            Required = true,
        };

    public static Option<string> Config() =>
        new("--config")
        {
            Description = "The jurisdiction's YAML configuration.",
            HelpName = "FILE",
            Required = true,
        };

    public static Option<DateOnly?> Date(string name, string description, bool required = false) =>
        new(name)
        {
            Description = description,
            HelpName = "YYYY-MM-DD",
            Required = required,
            CustomParser = argument =>
            {
                if (
                    DateOnly.TryParseExact(
                        argument.Tokens[0].Value,
                        "yyyy-MM-dd",
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.None,
                        out var date
                    )
                )
                {
                    return date;
                }

                argument.AddError($"{name}: '{argument.Tokens[0].Value}' is not a date in the form YYYY-MM-DD.");
                return null;
            },
        };

    /// <summary>
    /// Every command takes every process setting, so that one set of flags can be passed to any of them.
    /// </summary>
    public static Command WithProcessSettings(this Command command)
    {
        Array.ForEach([Out, State, Database, Listen, Format], command.Add);
        return command;
    }

    public static ProcessSettings Settings(this ParseResult parsed) =>
        new(
            Folder(parsed, Out),
            Folder(parsed, State),
            Endpoint(parsed.GetRequiredValue(Listen)),
            Choice.Parse<LogFormat>(parsed.GetRequiredValue(Format))
                ?? throw new UsageException(
                    $"--log-format: '{parsed.GetValue(Format)}' is not one of {Choice.Names<LogFormat>()}."
                ),
            (parsed.GetValue(Database) ?? Environment.GetEnvironmentVariable("EPINET_DATABASE"))
                is { Length: > 0 } database
                ? database
                : null
        );

    private static string Folder(ParseResult parsed, Option<string> option) =>
        parsed.GetRequiredValue(option) is { Length: > 0 } path
            ? Path.GetFullPath(path)
            : throw new UsageException($"{option.Name} needs a folder.");

    private static IPEndPoint Endpoint(string text)
    {
        var address = text.StartsWith(':')
            ? "0.0.0.0" + text
            : text.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase);
        return
            IPEndPoint.TryParse(address, out var endpoint)
            && address.EndsWith($":{endpoint.Port}", StringComparison.Ordinal)
            ? endpoint
            : throw new UsageException($"--listen: '{text}' is not an address and port, such as 127.0.0.1:9740.");
    }

    private static Option<string> Setting(string name, string fallback, string description)
    {
        var variable = "EPINET_" + name.Replace('-', '_').ToUpperInvariant();
        return new Option<string>("--" + name)
        {
            Description = $"{description} Also {variable}.",
            DefaultValueFactory = _ =>
                Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : fallback,
        };
    }
}

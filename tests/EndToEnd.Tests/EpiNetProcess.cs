using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiNet.EndToEnd.Tests;

/// <summary>
/// The real program, started in a scratch folder. Waits are bounded only so that a hang fails; none measures speed.
/// </summary>
internal sealed class EpiNetProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public EpiNetProcess(Scratch folder, IEnumerable<string> arguments, params (string Name, string Value)[] variables)
        : this([], folder, arguments, variables) { }

    /// <summary>Starts the program through another, which must replace itself with it.</summary>
    public EpiNetProcess(
        IEnumerable<string> launcher,
        Scratch folder,
        IEnumerable<string> arguments,
        params (string Name, string Value)[] variables
    )
    {
        string[] command =
        [
            .. launcher,
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Assembly,
            .. arguments,
        ];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["EPINET_LISTEN"] = "127.0.0.1:0",
                ["EPINET_DATABASE"] = null,
                ["EPINET_STATE"] = null,
                ["EPINET_OUT"] = null,
            },
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "epinet.dll");

    public int Id => process.Id;

    public string Output => Text(output);

    public string Error => Text(error);

    public static async Task<(int Status, string Output, string Error)> RunAsync(
        Scratch folder,
        params string[] arguments
    )
    {
        using var program = new EpiNetProcess(folder, arguments);
        return (await program.ExitAsync(), program.Output, program.Error);
    }

    /// <summary>Returns standard output.</summary>
    public static async Task<string> SucceedAsync(Scratch folder, params string[] arguments)
    {
        var (status, output, error) = await RunAsync(folder, arguments);
        Assert.True(status == 0, error);
        return output;
    }

    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return process.ExitCode;
    }

    public void Kill() => process.Kill();

    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
        await kill.WaitForExitAsync();
    }

    /// <summary>The daemon's address, once it has logged it.</summary>
    public async Task<string> AddressAsync()
    {
        var pattern = new Regex(@"Serving on (http://[0-9.:]+)");
        await UntilAsync(() => Task.FromResult(pattern.IsMatch(Error)));
        return pattern.Match(Error).Groups[1].Value;
    }

    public async Task<(int Status, string Body)> GetAsync(string path)
    {
        using var response = await Http.GetAsync(await AddressAsync() + path);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    /// <summary>The value of a series, written as in the exposition, or NaN.</summary>
    public async Task<double> MetricAsync(string series) =>
        (await GetAsync("/metrics"))
            .Body.Split('\n')
            .FirstOrDefault(line => line.StartsWith(series + " ", StringComparison.Ordinal))
            is { } found
            ? double.Parse(found[series.Length..], System.Globalization.CultureInfo.InvariantCulture)
            : double.NaN;

    public async Task UntilAsync(Func<Task<bool>> condition)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(50))
        {
            Assert.False(process.HasExited || clock.Elapsed > Patience, $"Gave up waiting. The program said:\n{Error}");
        }
    }

    public Task UntilAsync(Func<bool> condition) => UntilAsync(() => Task.FromResult(condition()));

    public Task UntilMetricAsync(string series, double value) =>
        UntilAsync(async () => await MetricAsync(series) == value);

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}

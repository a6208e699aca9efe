using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace EpiNet.Testing;

/// <summary>Other programs that tests run.</summary>
internal static class ExternalTool
{
    /// <summary>
    /// Fails the test unless the program succeeds. Returns its standard output and then its standard error.
    /// </summary>
    public static string Run(IReadOnlyList<string> command, string input = "")
    {
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command.Skip(1))
            {
                WorkingDirectory = Path.GetTempPath(),
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        var said = process.StandardOutput.ReadToEnd() + error.Result;
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', command)} failed:\n{said}");
        return said;
    }

    /// <summary>For a server that cannot pick a port itself.</summary>
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}

using System.CommandLine;
using System.Net;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet health</c>: the container's health check, since its image has no other HTTP client.</summary>
internal static class HealthCommand
{
    public static Command Create()
    {
        var ready = new Option<bool>("--ready") { Description = "Ask whether it is ready, and not only alive." };
        var command = new Command(
            "health",
            "Ask the daemon at --listen whether it is healthy. The exit status is 0 if so and 1 if not."
        )
        {
            ready,
        }
            .WithProcessSettings()
            .WithExamples("epinet health --ready");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var listen = parsed.Settings().Listen;
                var address =
                    listen.Address.Equals(IPAddress.Any) ? IPAddress.Loopback
                    : listen.Address.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback
                    : listen.Address;
                var url =
                    $"http://{new IPEndPoint(address, listen.Port)}/-/{(parsed.GetValue(ready) ? "ready" : "healthy")}";
                using var client = new HttpClient(
                    new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }
                )
                {
                    Timeout = TimeSpan.FromSeconds(5),
                };
                try
                {
                    using var response = await client.GetAsync(url, cancellation);
                    Console.WriteLine(Terminal.Plain((await response.Content.ReadAsStringAsync(cancellation)).Trim()));
                    return response.IsSuccessStatusCode ? ExitStatus.Done : ExitStatus.InternalFault;
                }
                catch (Exception error)
                    when (error is HttpRequestException or TaskCanceledException { InnerException: TimeoutException })
                {
                    throw new IOException($"{url} does not answer: {error.Message}", error);
                }
            }
        );
        return command;
    }
}

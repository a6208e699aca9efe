using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using static EpiNet.EndToEnd.Tests.EpiNetProcess;

namespace EpiNet.EndToEnd.Tests;

public sealed class DaemonTests : IDisposable
{
    private const string Growth = "epinet_growth_limit_ratio{name=\"small\"}";
    private const string Reloaded = "epinet_config_last_reload_successful";

    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_reload_changes_adds_and_removes_jurisdictions_and_a_bad_one_changes_nothing()
    {
        SmallOutbreak.Write(scratch);
        using var daemon = new EpiNetProcess(scratch, ["serve", "--config", scratch.Root, "--log-format", "json"]);
        await daemon.UntilMetricAsync(Growth, 0.99);

        SmallOutbreak.Write(scratch, more: "policy: {max_growth: 0.97}");
        SmallOutbreak.Write(scratch, name: "second", more: "polcy: {}");
        await daemon.SignalAsync("HUP");
        await daemon.UntilMetricAsync(Reloaded, 0);
        await daemon.UntilAsync(() => daemon.Error.Contains("second.yaml, line 5", StringComparison.Ordinal));
        Assert.Equal(0.99, await daemon.MetricAsync(Growth));

        SmallOutbreak.Write(scratch, name: "second");
        await daemon.SignalAsync("HUP");
        await daemon.UntilMetricAsync(Growth, 0.97);
        await daemon.UntilMetricAsync("epinet_advice_revision{name=\"second\"}", 1);
        Assert.Equal(1, await daemon.MetricAsync(Reloaded));

        File.Delete(scratch["small.yaml"]);
        await daemon.SignalAsync("HUP");
        await daemon.UntilAsync(async () =>
            !(await daemon.GetAsync("/metrics")).Body.Contains("small", StringComparison.Ordinal)
        );
        Assert.Equal(404, (await daemon.GetAsync("/api/v1/small/latest")).Status);
        await daemon.SignalAsync("TERM");
        Assert.Equal(0, await daemon.ExitAsync());
        var published = daemon
            .Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line))
            .Where(line => line.GetProperty("EventId").GetInt32() == 2)
            .Select(line => line.GetProperty("State"));
        Assert.Equal(
            ["second 1", "small 1", "small 2"],
            published.Select(state => $"{state.GetProperty("Name")} {state.GetProperty("Revision")}").Order()
        );
    }

    [Fact]
    public async Task After_a_restart_systemd_is_told_and_the_first_scrape_has_the_last_success()
    {
        var config = SmallOutbreak.Write(
            scratch,
            more: "schedule: {cron: '0 0 0 1 1 ? 2099'}\nmetrics: {max_regions: 2}"
        );
        await SucceedAsync(scratch, "run", "--config", config);
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(scratch["notify"]));
        using var daemon = new EpiNetProcess(
            scratch,
            ["serve", "--config", config, "--log-format", "journald"],
            ("NOTIFY_SOCKET", scratch["notify"])
        );
        Assert.Equal("READY=1", await HearAsync());

        var ended = double.Parse(
            Disk.Query(scratch["state"], "SELECT ended_at FROM runs").Single(),
            System.Globalization.CultureInfo.InvariantCulture
        );
        Assert.Equal(
            ended / 1000,
            await daemon.MetricAsync("epinet_cycle_last_success_timestamp_seconds{name=\"small\"}")
        );
        Assert.Equal(1612828800, await daemon.MetricAsync("epinet_data_as_of_timestamp_seconds{name=\"small\"}"));
        Assert.StartsWith("<6>", daemon.Error);

        var north = new PublishedFolder(scratch["out/small/latest"])
            .Table("regions.csv")
            .Single(row => row["region"] == "North");
        Assert.Equal(
            north.Number("contact_factor"),
            await daemon.MetricAsync("epinet_region_contact_factor{name=\"small\",region=\"North\"}")
        );
        Assert.Equal(1, await daemon.MetricAsync("epinet_regions_omitted{name=\"small\"}"));
        Assert.DoesNotContain("East", (await daemon.GetAsync("/metrics")).Body);

        await SucceedAsync(scratch, "health", "--ready", "--listen", new Uri(await daemon.AddressAsync()).Authority);
        await daemon.SignalAsync("TERM");
        Assert.Equal("STOPPING=1", await HearAsync());

        async Task<string> HearAsync()
        {
            var message = new byte[100];
            return Encoding.ASCII.GetString(
                message,
                0,
                await systemd.ReceiveAsync(message).WaitAsync(TimeSpan.FromMinutes(2))
            );
        }
    }

    [Fact]
    public async Task Published_files_are_served_and_no_address_reaches_any_other()
    {
        await SucceedAsync(scratch, "run", "--config", SmallOutbreak.Write(scratch));
        using var daemon = new EpiNetProcess(
            scratch,
            ["serve", "--config", SmallOutbreak.Write(scratch, more: "policy: {max_growth: 0.97}")]
        );
        await daemon.UntilAsync(() => daemon.Error.Contains("revision 2", StringComparison.Ordinal));
        string[] folders = ["latest", "2021-02-09", "revisions/2021-02-09.1"];
        foreach (
            var (name, folder) in Disk.Names(scratch["out/small/latest"]).SelectMany(_ => folders, ValueTuple.Create)
        )
        {
            Assert.Equal(
                (200, File.ReadAllText(scratch[$"out/small/{folder}/{name}"])),
                await daemon.GetAsync($"/files/small/{folder}/{name}")
            );
        }

        Assert.Contains("Content-Type: text/csv; charset=utf-8", await RawAsync("/files/small/latest/regions.csv"));
        Assert.Contains("Content-Type: text/html; charset=utf-8", await RawAsync("/files/small/latest/report.html"));
        Assert.Contains("Content-Type: application/json", await RawAsync("/files/small/latest/recommendation.json"));

        scratch.Write("out/small/latest/stray.txt", "not published");
        File.CreateSymbolicLink(scratch["out/small/latest/link.csv"], scratch["feed.csv"]);
        string[] paths =
        [
            "small/latest/stray.txt",
            "small/latest/link.csv",
            "small/latest/feed.csv",
            "small/latest/",
            "small",
            "small/revisions/last/feed.csv",
            "small/latest/../../../../feed.csv",
            "small/latest/..%2f..%2f..%2f..%2ffeed.csv",
            "small/%2e%2e/%2e%2e/feed.csv",
            "..%2f/state/epinet.db",
            "small/latest/..\\..\\..\\..\\feed.csv",
            $"small/latest/{scratch["feed.csv"]}",
            "small/revisions/2021-02-09.3/regions.csv",
        ];
        foreach (var path in paths)
        {
            Assert.StartsWith("HTTP/1.1 404", await RawAsync($"/files/{path}"));
        }

        Assert.StartsWith("HTTP/1.1 405", await RawAsync("/files/small/latest/regions.csv", "DELETE"));

        // HttpClient would tidy the path before sending it.
        async Task<string> RawAsync(string path, string method = "GET")
        {
            var address = new Uri(await daemon.AddressAsync());
            using var client = new TcpClient(address.Host, address.Port);
            await client
                .GetStream()
                .WriteAsync(
                    Encoding.ASCII.GetBytes($"{method} {path} HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n")
                );
            return await new StreamReader(client.GetStream()).ReadToEndAsync();
        }
    }

    /// <summary>
    /// <c>bench/service/memory.py</c> measures memory over 1,000 cycles. A leaked connection, lock or file shows much
    /// sooner.
    /// </summary>
    [Fact]
    public async Task Cycles_leave_no_file_open()
    {
        var names = Enumerable.Range(0, 8).Select(i => $"j{i}").ToList();
        names.ForEach(name => SmallOutbreak.Write(scratch, name: name, more: "schedule: {cron: '* * * * * ?'}"));
        using var daemon = new EpiNetProcess(scratch, ["serve", "--config", scratch.Root]);
        await daemon.UntilAsync(() => daemon.Error.Split("nothing new").Length > 30);
        names.ForEach(name =>
            File.WriteAllText(
                scratch[$"{name}.yaml"],
                File.ReadAllText(scratch[$"{name}.yaml"])
                    .Replace("* * * * * ?", "0 0 0 1 1 ? 2099", StringComparison.Ordinal)
            )
        );
        await daemon.SignalAsync("HUP");
        await daemon.UntilAsync(() => !Directory.GetFiles($"/proc/{daemon.Id}/fd").Any(IsOurs));

        bool IsOurs(string descriptor) =>
            new FileInfo(descriptor).LinkTarget?.StartsWith(scratch.Root, StringComparison.Ordinal) == true;
    }

    [Fact]
    public async Task Help_ends_with_examples() =>
        Assert.Contains("Examples:\n  epinet replay --name", await SucceedAsync(scratch, "replay", "--help"));

    public void Dispose() => scratch.Dispose();
}

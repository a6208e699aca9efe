using System.Text.Json;
using System.Text.RegularExpressions;
using static EpiNet.EndToEnd.Tests.EpiNetProcess;

namespace EpiNet.EndToEnd.Tests;

/// <summary>What an operator meets over months: old data, a growing folder, an audit, the manual's commands.</summary>
public sealed class OperatorTests : IDisposable
{
    private readonly Scratch scratch = new();

    [SkippableFact]
    public async Task Old_data_are_called_old_first_in_the_terminal_and_by_the_readers_clock_in_the_report()
    {
        await using var browser = await Browser.StartAsync(scratch);
        var printed = await SucceedAsync(scratch, "run", "--config", SmallOutbreak.Write(scratch));
        Assert.Matches(@"^OLD DATA\. The data are \d{4} days old: they end on 2021-02-09\.", printed);

        var report = new Uri(scratch["out/small/latest/report.html"]).AbsoluteUri;
        Assert.Empty(await NoticesAsync("2021-02-12T23:00Z"));
        Assert.StartsWith(
            "Old data: The data are 730 days old",
            Assert.Single(await NoticesAsync("2023-02-09T12:00Z"))
        );
        await browser.AssertSoundAsync();

        async Task<string[]> NoticesAsync(string now)
        {
            await browser.Page.EvaluateExpressionOnNewDocumentAsync($"Date.now = () => Date.parse('{now}')");
            await browser.Page.GoToAsync(report);
            return await browser.TextsAsync("main > .notice:first-child");
        }
    }

    [Fact]
    public async Task A_second_cycle_over_a_glob_larger_than_the_heap_succeeds()
    {
        var note = new string('x', 700_000);
        foreach (var (day, rows) in SmallOutbreak.Feed(40).Split('\n')[1..^1].Chunk(3).Index())
        {
            var lines = rows.Select(row => $"{row},{note}\n");
            scratch.Write($"days/{day:00}.csv", string.Concat(lines.Prepend("date,region,tests,confirmed,note\n")));
        }

        // The files have 84 MB, and the heap 80 MiB.
        string[] run = ["run", "--config", SmallOutbreak.Write(scratch, source: "days/*.csv")];
        for (var cycle = 0; cycle < 2; cycle++)
        {
            using var program = new EpiNetProcess(scratch, run, ("DOTNET_GCHeapHardLimit", "0x5000000"));
            Assert.True(await program.ExitAsync() == 0, program.Error);
        }
    }

    [Fact]
    public async Task An_echoed_token_is_not_among_a_replays_inputs_and_every_revision_replays()
    {
        using var server = new LoopbackServer(request =>
            Reply.Ok(SmallOutbreak.Feed(39 + request.Number) + $"# Source: {request.Target}\n")
        );
        var config = SmallOutbreak.Write(scratch, source: $"{server.Url}/feed.csv?token=hunter2");
        await SucceedAsync(scratch, "run", "--config", config);
        await SucceedAsync(scratch, "run", "--config", config);
        await SucceedAsync(scratch, "replay", "--name", "small", "--as-of", "2021-02-09", "--inputs", "inputs");
        var inputs = string.Concat(Directory.GetFiles(scratch["inputs"]).Select(File.ReadAllText));
        Assert.Contains("# Source: /feed.csv?token=", inputs);
        Assert.DoesNotContain("hunter2", inputs);
        Assert.Equal(2, Regex.Count(await SucceedAsync(scratch, "replay", "--name", "small", "--all"), ": identical"));
    }

    [Fact]
    public void The_dashboard_that_shows_dates_shows_them_in_utc()
    {
        var board = JsonElement.Parse(File.ReadAllText(Checkout.PathTo("deploy/grafana/dashboards/epidemic.json")));
        Assert.Equal("utc", board.GetProperty("timezone").GetString());
    }

    [Fact]
    public void The_manuals_command_by_hand_has_the_settings_of_the_service()
    {
        var unit = File.ReadAllText(Checkout.PathTo("deploy/systemd/epinet.service"));
        var manual = File.ReadAllText(Checkout.PathTo("docs/install.md"));
        var settings = Regex.Matches(unit, @"(?m)^(User|UMask|EnvironmentFile)=\S+|EPINET_(OUT|STATE)=\S+");
        Assert.Equal(5, settings.Count);
        Assert.All(settings, setting => Assert.Matches($"-[pE] {Regex.Escape(setting.Value)}", manual));
    }

    public void Dispose() => scratch.Dispose();
}

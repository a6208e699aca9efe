using System.Globalization;
using static EpiNet.EndToEnd.Tests.EpiNetProcess;

namespace EpiNet.EndToEnd.Tests;

/// <summary>The report on the tutorial's weekly feed with hospitals and boundaries, in a real browser.</summary>
public sealed class ReportTests : IDisposable
{
    private const string Ceiling = "{goal: ceiling, ceiling: {measure: occupancy, share_of_capacity: 0.3}}";
    private const string Markup = "</script></svg><img src=x onerror=alert(1)>";

    private static readonly string[] Regions =
    [
        "Northfell",
        "Lakeside",
        "Eastmarch",
        "Westcliff",
        "Capital",
        "Southmoor",
    ];

    private readonly Scratch scratch = new();

    public ReportTests()
    {
        foreach (var file in Directory.GetFiles(Checkout.PathTo("docs/tutorial")))
        {
            scratch.Write(Path.GetFileName(file), File.ReadAllText(file));
        }
    }

    [SkippableFact]
    public async Task A_region_is_chosen_by_mouse_or_keyboard_and_the_map_switches_also_without_scripts()
    {
        await using var browser = await Browser.StartAsync(scratch);
        var page = browser.Page;
        var report = await PublishAsync(Ceiling);
        await page.GoToAsync(report);
        await browser.AssertSoundAsync();
        Assert.Equal(3, (await browser.TextsAsync(".words p")).Length);
        Assert.Equal(["Beds in use against the ceiling"], await browser.TextsAsync(".outcome figcaption"));

        await page.ClickAsync(".land a[href='#r4']");
        await AssertShownAsync("Capital");
        Assert.Equal(8, (await browser.TextsAsync("dialog .weeks li")).Length);
        Assert.Equal(6, (await browser.TextsAsync("dialog figure")).Length);
        await browser.AssertSoundAsync();
        await page.ClickAsync("dialog button");
        Assert.Empty(await browser.TextsAsync("dialog h2"));

        await page.FocusAsync("#show-t");
        await page.Keyboard.PressAsync("ArrowRight");
        Assert.Equal(["Cases per 100,000 in the latest week reported"], await browser.TextsAsync(".map .caption"));
        await page.Keyboard.PressAsync("Tab");
        var focused = await page.EvaluateExpressionAsync<string>("document.activeElement.textContent");
        await page.Keyboard.PressAsync("Enter");
        await AssertShownAsync(focused);
        await page.Keyboard.PressAsync("Escape");
        Assert.Equal(focused, await page.EvaluateExpressionAsync<string>("document.activeElement.textContent"));
        await page.ClickAsync(".timeline a[href='#r1']");
        await AssertShownAsync("Lakeside");

        await page.SetJavaScriptEnabledAsync(false);
        await page.GoToAsync("about:blank");
        await page.GoToAsync(report);
        Assert.Equal(Regions.Order(), (await browser.TextsAsync("#regions td:first-child")).Order());
        Assert.All(await browser.TextsAsync(".land [class^=only] text"), sign =>
            Assert.Contains(sign, "▲△–▽▼", StringComparison.Ordinal)
        );
        Assert.Equal(Regions.Order(), (await browser.TextsAsync(".land .names text")).Order());
        var fill = await FillAsync();
        await page.ClickAsync("label[for=show-h]");
        Assert.NotEqual(fill, await FillAsync());

        // The labels say what the colours do: the feed's last beds in use, over 30% of its beds.
        Assert.Equal(
            Regions.Select(ShareOfCeiling).Order(),
            (await browser.TextsAsync(".land [class^=only] text")).Order()
        );
        Assert.Empty(browser.Complaints);
        Assert.DoesNotContain(browser.Requests, url => url.StartsWith("http", StringComparison.Ordinal));

        Task<string> FillAsync() =>
            page.EvaluateExpressionAsync<string>("getComputedStyle(document.querySelector('.land a path')).fill");

        async Task AssertShownAsync(string region)
        {
            Assert.Equal([region], await browser.TextsAsync("dialog h2"));
            Assert.Contains(ShareOfCeiling(region), await browser.TextsAsync("dialog .tiles b"));
        }
    }

    [SkippableFact]
    public async Task Monitoring_advises_nothing_and_a_boundary_files_text_stays_text()
    {
        await using var browser = await Browser.StartAsync(scratch);
        scratch.Write(
            "regions.geojson",
            File.ReadAllText(scratch["regions.geojson"]).Replace("Westcliff", Markup, StringComparison.Ordinal)
        );
        scratch.Write("weekly.csv", string.Join('\n', File.ReadAllLines(scratch["weekly.csv"])[..^1]) + "\n");
        await browser.Page.GoToAsync(await PublishAsync("{goal: monitor}"));
        await browser.AssertSoundAsync();
        Assert.Equal(
            [
                "What needs attention?",
                "How does each region stand?",
                "How fast is it spreading?",
                "What will happen?",
                "What is it based on?",
            ],
            await browser.TextsAsync("h2")
        );
        Assert.DoesNotContain(await browser.TextsAsync("p, th, label"), text =>
            text.Contains("plan", StringComparison.Ordinal)
        );
        Assert.Equal([$"Not on the map: Westcliff. {Markup}"], await browser.TextsAsync(".credit"));
        Assert.Contains(await browser.TextsAsync("#attention li"), text =>
            text.Contains(Markup[..24], StringComparison.Ordinal)
        );
        Assert.Empty(await browser.Page.QuerySelectorAllAsync("img"));

        // Only the region whose last row was taken away is warned of as late.
        Assert.True(await IsLateAsync("#r5"));
        Assert.False(await IsLateAsync("#r0"));

        async Task<bool> IsLateAsync(string link)
        {
            await browser.Page.ClickAsync(link);
            var warnings = await browser.TextsAsync("dialog .notice");
            await browser.Page.Keyboard.PressAsync("Escape");
            return warnings.Any(text =>
                text.StartsWith("Check before you act: No usable cases", StringComparison.Ordinal)
            );
        }
    }

    public void Dispose() => scratch.Dispose();

    private string ShareOfCeiling(string region)
    {
        var last = File.ReadLines(scratch["weekly.csv"]).Select(line => line.Split(',')).Last(row => row[1] == region);
        var share =
            double.Parse(last[4], CultureInfo.InvariantCulture)
            / (0.3 * double.Parse(last[5], CultureInfo.InvariantCulture));
        return share.ToString("0%", CultureInfo.InvariantCulture);
    }

    private async Task<string> PublishAsync(string policy)
    {
        var config = scratch.Write(
            "weekly.yaml",
            $$"""
            name: weekly
            regions: {source: regions.csv}
            boundaries: {source: regions.geojson, credit: "{{Markup}}"}
            feeds:
              - source: weekly.csv
                counts: new
                columns: {date: week, confirmed: cases, admissions: admissions, occupancy: beds_in_use, capacity: beds}
            policy: {{policy}}
            """
        );
        await SucceedAsync(scratch, "run", "--config", config);
        return new Uri(scratch["out/weekly/latest/report.html"]).AbsoluteUri;
    }
}

using System.Collections.Concurrent;
using PuppeteerSharp;

namespace EpiNet.EndToEnd.Tests;

/// <summary>Headless Chromium on one page, noting every console message, script error and request.</summary>
internal sealed class Browser(IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Complaints { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>At the width of a phone. Needs a skippable test.</summary>
    public static async Task<Browser> StartAsync(Scratch scratch)
    {
        var browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Checkout.Tool("chromium"),
                UserDataDir = scratch["profile"],
                Timeout = 120_000,
                DefaultViewport = new ViewPortOptions { Width = 380, Height = 800 },

                // Chromium refuses to start as root with its sandbox on.
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
        var result = new Browser(browser, await browser.NewPageAsync());
        result.Page.DefaultNavigationTimeout = 120_000;
        result.Page.Console += (_, message) => result.Complaints.Enqueue(message.Message.Text);
        result.Page.PageError += (_, error) => result.Complaints.Enqueue(error.Message);
        result.Page.Request += (_, request) => result.Requests.Enqueue(request.Request.Url);
        return result;
    }

    /// <summary>The text of the elements that match and are displayed.</summary>
    public Task<string[]> TextsAsync(string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].filter(element "
                + "=> element.getBoundingClientRect().width > 0)"
                + ".map(element => element.textContent)",
            selector
        );

    /// <summary>
    /// The page is no wider than the window, every chart's labels are drawn inside it, and nothing went wrong.
    /// </summary>
    public async Task AssertSoundAsync()
    {
        await page.EvaluateExpressionAsync(
            "document.querySelectorAll('details').forEach(details => details.open = true)"
        );
        Assert.True(
            await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= 380"),
            "The page overflows."
        );
        Assert.Empty(
            await page.EvaluateExpressionAsync<string[]>(
                """
                [...document.querySelectorAll('figure')].filter(figure => figure.checkVisibility()).filter(figure => {
                  const frame = figure.querySelector('svg').getBoundingClientRect();
                  const labels = [...figure.querySelectorAll('text')].map(text => text.getBoundingClientRect());
                  return labels.length < 3 || labels.some(box => box.width === 0 || box.left < frame.left - 1 || box.right > frame.right + 1);
                }).map(figure => figure.firstChild.textContent)
                """
            )
        );
        Assert.Empty(Complaints);
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}

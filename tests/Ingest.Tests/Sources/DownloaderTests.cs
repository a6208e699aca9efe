using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Tests.Sources;

public sealed class DownloaderTests
{
    private static readonly DownloadSettings Quick = new() { Backoff = TimeSpan.FromMilliseconds(1) };

    private readonly List<string> retries = [];

    [Fact]
    public async Task Server_errors_and_cut_downloads_are_retried()
    {
        using var server = new LoopbackServer(request =>
            request.Number switch
            {
                1 => new Reply(503, []),
                2 => Reply.Ok("wh") with { CutShort = true },
                _ => Reply.Ok("whole"),
            }
        );
        Assert.Equal("whole", await GetAsync(server.Url, Quick));
        Assert.Collection(
            retries,
            first => Assert.Contains("503", first),
            second => Assert.Contains("cut short", second)
        );
    }

    [Fact]
    public async Task Retry_after_sets_the_wait()
    {
        using var server = new LoopbackServer(request =>
            request.Number == 1 ? new Reply(429, [], "Retry-After: 1") : Reply.Ok("later")
        );
        Assert.Equal("later", await GetAsync(server.Url, Quick));
        Assert.EndsWith("trying again in 1 s.", Assert.Single(retries));
    }

    [Theory]
    [InlineData(404, "X-None: 1", 1)]
    [InlineData(503, "Retry-After: 86400", 1)]
    [InlineData(500, "X-None: 1", 4)]
    public async Task A_refusal_is_named_without_the_query(int status, string header, int requests)
    {
        using var server = new LoopbackServer(_ => new Reply(status, [], header));
        var error = await Assert.ThrowsAsync<SourceException>(() =>
            GetAsync($"{server.Url}/feed.csv?token=hunter2", Quick)
        );
        Assert.StartsWith($"{server.Url}/feed.csv: the server answered {status}", error.Message);
        Assert.Equal(requests, server.Requests);
    }

    [Fact]
    public async Task A_body_that_hangs_times_out()
    {
        using var server = new LoopbackServer(_ => Reply.Ok("date,") with { Hangs = true });
        var error = await Assert.ThrowsAsync<SourceException>(() =>
            GetAsync(server.Url, Quick with { Timeout = TimeSpan.FromSeconds(0.3), Retries = 1 })
        );
        Assert.Contains("timed out", error.Message);
    }

    private async Task<string> GetAsync(string url, DownloadSettings settings)
    {
        using var client = Downloader.CreateClient();
        using var answer = await new Downloader(client, settings, TimeProvider.System, retries.Add).DownloadAsync(
            new Source("feed", url, "."),
            new Uri(url),
            url.Split('?')[0],
            null,
            default
        );
        return await new StreamReader(answer.File.Rewind()).ReadToEndAsync();
    }
}

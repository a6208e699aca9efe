using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Tests.Sources;

public sealed class FetcherTests : IDisposable
{
    private static readonly string Long = new('x', 4000);

    private readonly HttpClient client = Downloader.CreateClient();
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("ETag: \"v1\"", "If-None-Match: \"v1\"")]
    [InlineData("Last-Modified: Fri, 01 Jan 2021 18:00:00 GMT", "If-Modified-Since: Fri, 01 Jan 2021 18:00:00 GMT")]
    public async Task An_unchanged_feed_is_not_downloaded_again(string validator, string condition)
    {
        using var server = new LoopbackServer(request =>
            request.Headers.Contains(condition) ? new Reply(304, []) : Reply.Ok($"body {request.Number}", validator)
        );
        using var first = await FetchAsync(Feed(server.Url));
        using var second = await FetchAsync(Feed(server.Url), first);
        Assert.Equal("body 1", Text(await FetchAsync(Feed(server.Url), second)));
        Assert.Equal("body 4", Text(await FetchAsync(Feed($"{server.Url}?other=feed"), second)));
    }

    [Theory]
    [InlineData("ETag: \"1\"")]
    [InlineData("Last-Modified: Fri, 01 Jan 2021 18:00:00 GMT")]
    public async Task A_validator_goes_only_to_the_resource_that_gave_it(string validator)
    {
        var day = "/monday";
        using var server = new LoopbackServer(request =>
            request.Target == "/" ? new Reply(302, [], $"Location: {day}")
            : request.Headers.Any(line => line.StartsWith("If-", StringComparison.Ordinal)) ? new Reply(304, [])
            : Reply.Ok($"{request.Target} {request.Number}", validator)
        );
        using var first = await FetchAsync(Feed(server.Url));
        Assert.Equal("/monday 2", Text(await FetchAsync(Feed(server.Url), first)));
        day = "/tuesday";
        Assert.Equal("/tuesday 6", Text(await FetchAsync(Feed(server.Url), first)));
    }

    [Fact]
    public async Task Credentials_follow_a_redirect_only_within_their_host()
    {
        using var other = new LoopbackServer(request => Reply.Ok(string.Join('\n', request.Headers)));
        using var server = new LoopbackServer(request =>
            !request.Headers.Contains("X-Token: hunter2") || !request.Headers.Contains("Authorization: Basic YTpi")
                ? new Reply(401, [])
                : new Reply(302, [], request.Target == "/" ? "Location: /moved" : $"Location: {other.Url}")
        );
        var seen = Text(
            await FetchAsync(Feed(server.Url.Replace("//", "//a:b@")) with { Headers = [("X-Token", "hunter2")] })
        );
        Assert.Contains("User-Agent", seen);
        Assert.DoesNotMatch("hunter2|Authorization", seen);
    }

    [Theory]
    [InlineData("/", "more than 10 times")]
    [InlineData("file:///feed.csv", "not HTTP(S)")]
    public async Task A_bad_redirect_is_refused(string target, string message)
    {
        using var server = new LoopbackServer(_ => new Reply(301, [], $"Location: {target}"));
        Assert.Contains(message, await RefusalAsync(Feed(server.Url)));
    }

    [Fact]
    public async Task A_compressed_answer_is_unpacked_unless_it_is_cut()
    {
        using var server = new LoopbackServer(request => new Reply(
            200,
            Packed.Gzip(Long)[..^(request.Number == 1 ? 0 : 9)],
            "Content-Encoding: gzip"
        ));
        Assert.Equal(Long, Text(await FetchAsync(Feed(server.Url))));
        Assert.Contains("cut short", await RefusalAsync(Feed(server.Url)));
    }

    [Fact]
    public async Task A_much_shorter_download_is_refused_until_the_operator_accepts_it()
    {
        using var server = new LoopbackServer(request => Reply.Ok(request.Number == 1 ? Long : "short"));
        using var first = await FetchAsync(Feed(server.Url));
        Assert.Contains(
            "(5 bytes, was 4,000), so it may be cut short. If that is right, set feeds[0].may_shrink",
            await RefusalAsync(Feed(server.Url), first)
        );
        Assert.Equal("short", Text(await FetchAsync(Feed(server.Url) with { MayShrink = true }, first)));
    }

    [Fact]
    public async Task A_notice_of_maintenance_is_not_taken_for_a_feed_that_shrank()
    {
        using var server = new LoopbackServer(request =>
            Reply.Ok(request.Number == 1 ? Long : "\n<html>Back soon</html>")
        );
        using var first = await FetchAsync(Feed(server.Url));
        var refusal = await RefusalAsync(Feed(server.Url), first);

        Assert.Contains("is a web page", refusal);
        Assert.DoesNotContain("may_shrink", refusal);
    }

    [Fact]
    public async Task Another_version_or_other_files_of_a_glob_may_be_shorter()
    {
        using var version = await FetchAsync(Feed(scratch.Write("new.csv", Long)) with { Written = "${FEED}" });
        Assert.Equal(
            "short",
            Text(await FetchAsync(Feed(scratch.Write("old.csv", "short")) with { Written = "${FEED}" }, version))
        );

        using var both = await FetchAsync(Feed("*.csv"));
        File.Delete(scratch["new.csv"]);
        scratch.Write("~$old.csv", "a lock");
        Assert.Equal("short", Text(await FetchAsync(Feed("*.csv"), both)));
    }

    [Fact]
    public async Task Files_beyond_what_is_kept_in_memory_read_back_whole()
    {
        var texts = Enumerable.Range(0, 20).Select(i => new string((char)('a' + i), 1_000_000 + i)).ToList();
        texts.ForEach(text => scratch.Write($"{text[0]}.csv", text));
        using var files = await FetchAsync(Feed("*.csv"));
        Assert.Equal(texts, files.Files.Select(entry => new StreamReader(entry.File.Open()).ReadToEnd()));
        Assert.Equal(texts, files.Files.Select(entry => new StreamReader(entry.File.Rewind()).ReadToEnd()));
    }

    [Fact]
    public async Task An_unchanged_answer_whose_stored_copy_is_lost_is_fetched_again()
    {
        using var server = new LoopbackServer(request =>
            request.Number == 2 ? new Reply(304, []) : Reply.Ok($"body {request.Number}", "ETag: \"1\"")
        );
        using var first = await FetchAsync(Feed(server.Url));
        var lost = new KnownFile("feeds[0]", server.Url, 6, first.Files[0].File.Validator, () =>
            throw new IOException()
        );
        var fetcher = new SourceFetcher(new Downloader(client, new DownloadSettings(), TimeProvider.System));
        Assert.Equal("body 3", Text(await fetcher.FetchAsync([Feed(server.Url)], [lost], default)));
    }

    [Fact]
    public async Task A_file_beyond_the_limit_is_refused_unread()
    {
        using (var sparse = File.Create(scratch["huge.csv"]))
        {
            sparse.SetLength(Limits.Bytes + 1);
        }

        Assert.Contains("limit of 1 GiB", await RefusalAsync(Feed("huge.csv")));
    }

    [Theory]
    [InlineData("https://me:pw@example.org/a@b.csv?key=1#x", "https://example.org/a@b.csv")]
    [InlineData("${BASE}/feed.csv?key=1", "${BASE}/feed.csv")]
    [InlineData("data/#1.csv", "data/#1.csv")]
    public void A_name_holds_no_secret(string written, string name) => Assert.Equal(name, Feed(written).Name);

    public void Dispose()
    {
        client.Dispose();
        scratch.Dispose();
    }

    private static string Text(SourceSet files)
    {
        using (files)
        {
            return new StreamReader(Assert.Single(files.Files).File.Open()).ReadToEnd();
        }
    }

    private Source Feed(string location) => new("feeds[0]", location, scratch.Root) { MayShrink = false };

    private Task<SourceSet> FetchAsync(Source source, SourceSet? previous = null) =>
        new SourceFetcher(new Downloader(client, new DownloadSettings { Retries = 0 }, TimeProvider.System)).FetchAsync(
            [source],
            previous
                ?.Files.Select(entry => new KnownFile(
                    entry.Role,
                    entry.File.Name,
                    entry.File.Length,
                    entry.File.Validator,
                    () => entry.File.Open()
                ))
                .ToList(),
            default
        );

    private async Task<string> RefusalAsync(Source source, SourceSet? previous = null) =>
        (await Assert.ThrowsAsync<SourceException>(() => FetchAsync(source, previous))).Message;
}

using System.Text;
using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Tests.Sources;

public sealed class RedactionTests
{
    [Theory]
    [InlineData("/?token=hunter2", "self: /?token=hunter2, key: hunter2", "self: /?token=not-stored, key: not-stored")]
    [InlineData("/?api_key=a%2Bb%2Fcdef", @"a+b\/cdef a%2bb%2Fcdef a\u002Bb/cdef", "not-stored not-stored not-stored")]
    [InlineData("/?key=1234", "?key=1234 and 1234 cases", "?key=not-stored and 1234 cases")]
    [InlineData("/?k=9f8e7d6c5b4a39281706", "9f8e7d6c5b4a39281706", "not-stored")]
    [InlineData(
        "/",
        "Bearer open.sesame, Basic bWU6c3dvcmRmaXNo, swordfish",
        "Bearer not-stored, Basic not-stored, not-stored"
    )]
    [InlineData("/?authority=Birmingham&area=E92000001&signal=cases_7day", "Birmingham,E92000001,cases_7day", null)]
    public async Task An_echo_of_a_credential_is_masked_and_data_are_not(string target, string body, string? kept) =>
        Assert.Equal(kept ?? body, await KeptAsync(target, Encoding.UTF8.GetBytes(body)));

    [Fact]
    public async Task Echoes_are_found_anywhere_in_a_long_compressed_answer()
    {
        var random = new Random(1);
        var body = string.Concat(Enumerable.Range(0, 50_000).Select(_ => new string('é', random.Next(3)) + "hunter2"));
        Assert.Equal(body.Replace("hunter2", "not-stored"), await KeptAsync("/?token=hunter2", Packed.Gzip(body)));
    }

    private static async Task<string> KeptAsync(string target, byte[] body)
    {
        using var server = new LoopbackServer(_ => new Reply(200, body, "ETag: \"open.sesame\""));
        using var client = Downloader.CreateClient();
        var source = new Source("feed", server.Url.Replace("//", "//me:swordfish@") + target, ".")
        {
            Headers = [("X-Authorization", "Bearer open.sesame")],
            Variables = [("AREA", "E92000001")],
        };
        var fetcher = new SourceFetcher(new Downloader(client, new DownloadSettings(), TimeProvider.System));
        using var files = await fetcher.FetchAsync([source], null, default);
        var file = Assert.Single(files[source]);
        Assert.DoesNotContain("sesame", file.Validator);
        return await new StreamReader(file.Open()).ReadToEndAsync();
    }
}

using System.Net.Http.Headers;
using System.Text;

namespace EpiNet.Ingest.Sources;

/// <summary>
/// One GET, followed through its redirects. Credentials go only to the scheme, host and port that the configuration
/// names.
/// </summary>
internal static class SourceRequest
{
    private const int MostRedirects = 10;

    /// <summary>Returns once the headers of the final answer are in.</summary>
    public static async Task<HttpResponseMessage> SendAsync(
        HttpClient client,
        Source source,
        Uri address,
        string name,
        Provenance? known,
        CancellationToken cancellation
    )
    {
        var origin = new Uri(source.Location);
        for (var redirects = 0; redirects <= MostRedirects; redirects++)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, address);
            if (known?.ConditionFor(address) is var (header, value))
            {
                request.Headers.TryAddWithoutValidation(header, value);
            }

            if (address.SharesOrigin(origin))
            {
                AddCredentials(request.Headers, source, origin);
            }

            var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if (
                (int)response.StatusCode is not (301 or 302 or 303 or 307 or 308)
                || response.Headers.Location is not { } target
            )
            {
                return response;
            }

            response.Dispose();
            address =
                Uri.TryCreate(address, target, out var next)
                && (next.Scheme == Uri.UriSchemeHttps || next.Scheme == address.Scheme)
                    ? next
                    : throw Refusal("the server redirects to an address that is not HTTP(S), or from HTTPS to HTTP");
        }

        throw Refusal($"the server redirects more than {MostRedirects} times");

        SourceException Refusal(string cause) => new(source.Role, $"{name}: {cause}.");
    }

    private static void AddCredentials(HttpRequestHeaders headers, Source source, Uri origin)
    {
        foreach (var (name, value) in source.Headers)
        {
            headers.TryAddWithoutValidation(name, value);
        }

        if (origin.UserInfo != "" && !headers.Contains("Authorization"))
        {
            var pair = Uri.UnescapeDataString(origin.UserInfo.Contains(':') ? origin.UserInfo : origin.UserInfo + ":");
            headers.Authorization = new AuthenticationHeaderValue(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes(pair))
            );
        }
    }
}

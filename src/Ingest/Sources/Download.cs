using System.Net.Http.Headers;

namespace EpiNet.Ingest.Sources;

/// <summary>One whole answer of a server.</summary>
/// <param name="File">Its body, as it came. It may repeat a secret.</param>
/// <param name="Address">Where it came from, after redirects. It may hold a secret.</param>
/// <param name="Headers">Those of the answer.</param>
internal sealed record Download(SourceFile File, Uri Address, HttpResponseHeaders Headers) : IDisposable
{
    private bool isTaken;

    public string? Header(string name) =>
        Headers.NonValidated.TryGetValues(name, out var values) ? string.Join(", ", values) : null;

    /// <summary>Makes the file the caller's.</summary>
    public SourceFile Take()
    {
        isTaken = true;
        return File;
    }

    public void Dispose()
    {
        if (!isTaken)
        {
            File.Dispose();
        }
    }
}

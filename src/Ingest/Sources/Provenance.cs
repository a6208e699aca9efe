namespace EpiNet.Ingest.Sources;

/// <summary>What a <see cref="SourceFile.Validator"/> holds, one field a line after its version.</summary>
/// <param name="Identity">The source's, when it was fetched.</param>
/// <param name="ETag">As the server gave it.</param>
/// <param name="LastModified">As an HTTP date.</param>
internal sealed record Provenance(string Identity, string? ETag = null, string? LastModified = null)
{
    private const string Version = "1";

    /// <summary>Null if the file has none, or one of another version.</summary>
    public static Provenance? Of(SourceFile? file) =>
        file?.Validator?.Split('\n') is [Version, var identity, var tag, var modified]
            ? new Provenance(identity, tag == "" ? null : tag, modified == "" ? null : modified)
            : null;

    /// <summary>
    /// A time is kept only once its second is over, since the file could change again within it (RFC 9110, 8.8.2.2).
    /// </summary>
    public static Provenance Of(Source source, HttpResponseMessage response) =>
        new(
            source.Identity,
            response.Headers.ETag?.ToString(),
            response.Content.Headers.LastModified is { } time && !(response.Headers.Date <= time) ? $"{time:R}" : null
        );

    public override string ToString() => $"{Version}\n{Identity}\n{ETag}\n{LastModified}";
}

namespace EpiNet.Ingest.Sources;

/// <summary>What a <see cref="SourceFile.Validator"/> holds, one field a line after its version.</summary>
/// <param name="Identity">The source's, when it was fetched.</param>
/// <param name="ETag">As the server gave it.</param>
/// <param name="LastModified">As an HTTP date.</param>
/// <param name="Resource">A mark of the address that gave them, after redirects. They say nothing of another.</param>
internal sealed record Provenance(
    string Identity,
    string? ETag = null,
    string? LastModified = null,
    string? Resource = null
)
{
    private const string Version = "2";

    /// <summary>Null for none, or one of an unknown version. Version 1 did not say whose its validators were.</summary>
    public static Provenance? Parse(string? validator) =>
        validator?.Split('\n') switch
        {
            ["1", var identity, _, _] => new Provenance(identity),
            [Version, var identity, var tag, var modified, var resource] => new Provenance(
                identity,
                tag == "" ? null : tag,
                modified == "" ? null : modified,
                resource
            ),
            _ => null,
        };

    /// <summary>
    /// A time is kept only once its second is over, since the file could change again within it (RFC 9110, 8.8.2.2).
    /// </summary>
    public static Provenance Of(Source source, HttpResponseMessage response) =>
        new(
            source.Identity,
            response.Headers.ETag?.ToString(),
            response.Content.Headers.LastModified is { } time && !(response.Headers.Date <= time) ? $"{time:R}" : null,
            Source.Mark(response.RequestMessage!.RequestUri!.AbsoluteUri)
        );

    /// <summary>The header that makes a request to this address conditional, if there is one.</summary>
    public (string Name, string Value)? ConditionFor(Uri address) =>
        Resource != Source.Mark(address.AbsoluteUri) ? null
        : ETag is not null ? ("If-None-Match", ETag)
        : LastModified is not null ? ("If-Modified-Since", LastModified)
        : null;

    public override string ToString() => $"{Version}\n{Identity}\n{ETag}\n{LastModified}\n{Resource}";
}

namespace EpiNet.Ingest.Sources;

internal enum PagingStyle
{
    /// <summary>Whatever the first answer shows.</summary>
    Auto,

    /// <summary>The first answer is taken as it is.</summary>
    None,

    /// <summary>Only <c>Link</c> headers.</summary>
    Link,

    /// <summary>Only a <c>next</c> field.</summary>
    Next,
    Socrata,
    Arcgis,
    Ckan,
}

/// <summary>How to ask for further pages. At most one of the three parameters is named.</summary>
internal sealed record PagingSettings(PagingStyle Style = PagingStyle.Auto)
{
    /// <summary>The query parameter that counts the rows to skip.</summary>
    public string? Offset { get; init; }

    /// <summary>The query parameter that counts pages.</summary>
    public string? Page { get; init; }

    /// <summary>The query parameter that takes the value of the <see cref="Next"/> field.</summary>
    public string? Cursor { get; init; }

    /// <summary>The field that leads on, as <c>outer.inner</c>, where it has no usual name.</summary>
    public string? Next { get; init; }
}

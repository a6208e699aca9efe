namespace EpiNet.Ingest.Sources;

/// <summary>A path, a glob or an HTTP(S) URL.</summary>
/// <param name="Role">Its place in the configuration, such as <c>regions</c> or <c>feeds[0]</c>. Unique within one.</param>
/// <param name="Location">With variables expanded, so it may hold a secret. Never show or store it.</param>
/// <param name="Folder">What a relative path is relative to.</param>
internal sealed record Source(string Role, string Location, string Folder)
{
    /// <summary>Whether finding no file means that there is nothing to read, and not a fault.</summary>
    public bool MayBeAbsent { get; init; }

    /// <summary>The location as the operator wrote it, before variables were expanded.</summary>
    public string Written { get; init; } = Location;

    public bool IsUrl => IsHttp(Location);

    /// <summary>Safe to show: without variables' values, and without a URL's credentials or query.</summary>
    public string Name => IsUrl ? System.Text.RegularExpressions.Regex.Replace(Written, @"(?<=//)[^/]*@|[?#].*", "") : Written;

    public static bool IsHttp(string location) =>
        location.StartsWith("http://", StringComparison.OrdinalIgnoreCase) || location.StartsWith("https://", StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Name;
}

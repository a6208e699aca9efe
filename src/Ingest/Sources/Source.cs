using System.Security.Cryptography;
using System.Text;

namespace EpiNet.Ingest.Sources;

/// <summary>A path, a glob or an HTTP(S) URL.</summary>
/// <param name="Role">
/// Its place in the configuration, such as <c>regions</c> or <c>feeds[0]</c>. Unique within one.
/// </param>
/// <param name="Location">With variables expanded, so it may hold a secret. Never show or store it.</param>
/// <param name="Folder">What a relative path is relative to.</param>
internal sealed record Source(string Role, string Location, string Folder)
{
    /// <summary>Whether finding no file means that there is nothing to read, and not a fault.</summary>
    public bool MayBeAbsent { get; init; }

    /// <summary>The location as the operator wrote it, before variables were expanded.</summary>
    public string Written { get; init; } = Location;

    /// <summary>Whether it may be much shorter than in the last good cycle.</summary>
    public bool MayShrink { get; init; } = true;

    public TableFormat Format { get; init; } = new();

    /// <summary>Sent to the location's own host only. Their values may hold secrets.</summary>
    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    /// <summary>Those that the location and headers were expanded with. Their values may be secrets.</summary>
    public IReadOnlyList<(string Name, string Value)> Variables { get; init; } = [];

    public PagingSettings Paging { get; init; } = new();

    public bool IsUrl => IsHttp(Location);

    /// <summary>
    /// Safe to show, and the same in a replay: without variables' values, and without a URL's credentials or query.
    /// </summary>
    public string Name
    {
        get
        {
            if (!IsHttp(Written) && !Written.StartsWith('$'))
            {
                return Written;
            }

            var address = Written.Split('?', '#')[0];
            var host = Written.IndexOf("://", StringComparison.Ordinal) + 3;
            var credentials =
                host < 3 || host > address.Length ? 0 : address[host..].Split('/')[0].LastIndexOf('@') + 1;
            return credentials > 0 ? address.Remove(host, credentials) : address;
        }
    }

    /// <summary>Tells whether two fetches were of the same place.</summary>
    public string Identity => Mark(IsUrl ? Location : Path.GetFullPath(Location, Folder));

    /// <summary>Tells texts apart. Three bytes of a hash are too few to confirm a guess at a secret in one.</summary>
    public static string Mark(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 3);

    public static bool IsHttp(string location) =>
        location.StartsWith("http://", StringComparison.OrdinalIgnoreCase)
        || location.StartsWith("https://", StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Name;
}

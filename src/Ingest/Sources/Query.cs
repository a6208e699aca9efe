using System.Globalization;
using System.Net;

namespace EpiNet.Ingest.Sources;

/// <summary>Reads and changes the parameters of an address, and leaves the others as they were written.</summary>
internal static class Query
{
    public static IEnumerable<(string Name, string Value)> Parameters(this Uri address) =>
        Pairs(address).Select(Decoded);

    public static string? Parameter(this Uri address, string name) =>
        address.Parameters().FirstOrDefault(pair => IsNamed(pair, name)).Value;

    public static long? Number(this Uri address, string name) =>
        long.TryParse(address.Parameter(name), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    public static Uri With(this Uri address, string name, long value) =>
        address.With(name, value.ToString(CultureInfo.InvariantCulture));

    public static Uri With(this Uri address, string name, string value)
    {
        var others = Pairs(address).Where(pair => !IsNamed(Decoded(pair), name));
        var query = string.Join('&', others.Append($"{name}={Uri.EscapeDataString(value)}"));
        return new Uri($"{address.GetLeftPart(UriPartial.Path)}?{query}");
    }

    public static bool SharesOrigin(this Uri address, Uri other) =>
        (address.Scheme, address.IdnHost, address.Port) == (other.Scheme, other.IdnHost, other.Port);

    private static string[] Pairs(Uri address) =>
        address.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries);

    private static (string Name, string Value) Decoded(string pair)
    {
        var parts = pair.Split('=', 2);
        return (WebUtility.UrlDecode(parts[0]), WebUtility.UrlDecode(parts.ElementAtOrDefault(1) ?? ""));
    }

    private static bool IsNamed((string Name, string Value) pair, string name) =>
        pair.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}

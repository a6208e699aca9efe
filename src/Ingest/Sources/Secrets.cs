using System.Text;
using System.Text.RegularExpressions;

namespace EpiNet.Ingest.Sources;

/// <summary>
/// Finds a request's secrets in its answer. Most of a query is no secret and much of it recurs in the data, as a
/// region or a column does, so a value counts only if its name or its look makes it a credential.
/// </summary>
internal static partial class Secrets
{
    /// <summary>A shorter value, or a number that could be a count, is sought only behind its name.</summary>
    private const int ShortestAlone = 6;
    private const int LongestCount = 10;

    /// <summary>For text read as Latin-1, so byte for byte. Null if the source has no secret.</summary>
    public static Regex? PatternFor(Source source)
    {
        var address = new Uri(source.Location);
        var login = Uri.UnescapeDataString(address.UserInfo);
        List<(string Name, string Value)> given = [.. source.Variables, .. source.Headers.SelectMany(WithParts)];
        if (login != "")
        {
            var password = login.Split(':', 2, StringSplitOptions.RemoveEmptyEntries).LastOrDefault("");
            var pair = login.Contains(':') ? login : login + ":";
            given.Add(("password", password));
            given.Add(("password", Convert.ToBase64String(Encoding.UTF8.GetBytes(pair))));
        }

        // A variable may hold a whole address, with a token as part of its path.
        var segments = address
            .AbsolutePath.Split('/')
            .Where(segment => !source.Written.Contains(segment, StringComparison.Ordinal));
        given.AddRange(segments.Where(segment => RandomRun().IsMatch(segment)).Select(segment => ("token", segment)));

        var parameters = address
            .Parameters()
            .Where(pair => pair.Value != "" && (IsCredential(pair.Name) || RandomRun().IsMatch(pair.Value)))
            .ToList();
        var alone = given
            .Where(pair => IsCredential(pair.Name) || Token().IsMatch(pair.Value))
            .Concat(parameters)
            .Select(pair => pair.Value)
            .Where(value => value.Length >= ShortestAlone && (value.Length > LongestCount || value.Any(char.IsLetter)))
            .OrderByDescending(value => value.Length)
            .Select(Spellings);
        var named = parameters.Select(pair =>
            $"{Spellings(pair.Value)}(?<={Spellings($"{pair.Name}={pair.Value}")})(?![A-Za-z0-9])"
        );
        var patterns = alone.Concat(named).Distinct().ToList();
        return patterns.Count == 0 ? null : new Regex(string.Join('|', patterns), RegexOptions.CultureInvariant);
    }

    public static bool IsCredential(string name) => CredentialName().IsMatch(name);

    /// <summary>A server may repeat only the token of <c>Bearer TOKEN</c>, or one cookie of several.</summary>
    private static IEnumerable<(string Name, string Value)> WithParts((string Name, string Value) header)
    {
        var isCookie = header.Name.Equals("Cookie", StringComparison.OrdinalIgnoreCase);
        var values = isCookie
            ? header.Value.Split(';').Select(cookie => cookie.Split('=', 2)[^1].Trim())
            : [header.Value.Split(' ')[^1]];
        return values.Select(value => (header.Name, value));
    }

    /// <summary>As it is, or escaped for a URL, JSON or HTML.</summary>
    private static string Spellings(string value) =>
        string.Concat(
            value
                .EnumerateRunes()
                .Select(rune =>
                {
                    if (rune.IsAscii && Rune.IsLetterOrDigit(rune))
                    {
                        return rune.ToString();
                    }

                    // In a query a plus may stand for a space, or be meant.
                    var bytes = Encoding.UTF8.GetBytes(rune.ToString());
                    var plain = string.Concat(bytes.Select(part => $@"\x{part:x2}"));
                    var percent = string.Concat(bytes.Select(part => $"%(?:25)?{part:x2}"));
                    var plus = rune.Value == ' ' ? @"|\+|%2b|\\u002b" : "";
                    return $@"(?i:\\?{plain}|{percent}|\\u{rune.Value:x4}|&#x{rune.Value:x};|&#{rune.Value};{plus})";
                })
        );

    [GeneratedRegex(
        "token|secret|passw|pwd|credential|signature|cookie|session|authoriz|auth(?!or)|^(sig|key|pass|jwt)$"
            + "|(api|app|access|subscription|private|client|user|licen[cs]e|feed|x)[-_]?key",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CredentialName();

    /// <summary>
    /// One word of letters and digits, longer than the code of a region, which is no date or address.
    /// </summary>
    [GeneratedRegex(@"^(?=.*\d)(?=.*[A-Za-z])(?!\d{4}-(\d\d-|W))[\w.~+/=-]{12,}$")]
    private static partial Regex Token();

    [GeneratedRegex(@"^(?=.*\d)(?=.*[A-Za-z])[A-Za-z0-9]{16,}$")]
    private static partial Regex RandomRun();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNet.Ingest.Sources.Paging;

/// <summary>One answer in a walk through a feed's pages.</summary>
/// <param name="Asked">The address that was asked for.</param>
/// <param name="Answer">What came.</param>
/// <param name="Content">What it holds.</param>
internal sealed partial record Page(Uri Asked, Download Answer, PageContent Content)
{
    public long Rows => Content.Rows;

    public Envelope Envelope => Content.Envelope;

    /// <summary>The rows of all pages together, if it says.</summary>
    public long? Total =>
        long.TryParse(Answer.Header("X-Total-Count"), NumberStyles.None, CultureInfo.InvariantCulture, out var total)
            ? total
            : Envelope.Total;

    public string? Link => NextLink(Answer);

    /// <summary>The target of a <c>Link</c> header with the relation <c>next</c> (RFC 8288).</summary>
    public static string? NextLink(Download answer) =>
        Links()
            .Matches(answer.Header("Link") ?? "")
            .FirstOrDefault(link => NextRelation().IsMatch(link.Groups[2].Value))
            ?.Groups[1]
            .Value;

    [GeneratedRegex("""<([^>]*)>((?:"[^"]*"|[^<"])*)""")]
    private static partial Regex Links();

    [GeneratedRegex(""";\s*rel\s*=\s*("([^"]*\s)?next(\s[^"]*)?"|next\s*($|[;,]))""", RegexOptions.IgnoreCase)]
    private static partial Regex NextRelation();
}

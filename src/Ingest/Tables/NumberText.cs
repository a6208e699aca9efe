using System.Globalization;
using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Tables;

/// <summary>
/// What a text is worth under each decimal mark, NaN where it is no number. Only texts such as 1.234 have two different
/// values.
/// </summary>
internal readonly record struct NumberText(double WithPoint, double WithComma)
{
    private static readonly HashSet<string> Unknown = new(StringComparer.OrdinalIgnoreCase)
    {
        "",
        "NA",
        "N/A",
        "#N/A",
        "<NA>",
        "n.a.",
        "NaN",
        "null",
        "None",
        "nd",
        "n.d.",
        "n/d",
        "k.A.",
        "unknown",
        "missing",
        "\\N",
        "-",
        "--",
        "–",
        "—",
        ".",
        "..",
        "...",
        "…",
        ":",
        "?",
    };

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>The mark that this text proves its file to use, if it does.</summary>
    public DecimalMark? Proves =>
        double.IsNaN(WithPoint) == double.IsNaN(WithComma) ? null
        : double.IsNaN(WithComma) ? DecimalMark.Point
        : DecimalMark.Comma;

    public bool IsAmbiguous => Proves is null && IsNumber && WithPoint != WithComma;

    public double this[DecimalMark mark] => mark == DecimalMark.Point ? WithPoint : WithComma;

    public static bool MeansUnknown(string text) => Unknown.Contains(text);

    public static NumberText Of(string text)
    {
        text = text.Replace('−', '-').TrimStart('\'');
        return new NumberText(Read(text, '.', ','), Read(text, ',', '.'));
    }

    private static double Read(string text, char mark, char thousands)
    {
        var end = text.AsSpan().IndexOfAny(mark, 'e', 'E') is >= 0 and var found ? found : text.Length;
        var sign = text is ['-' or '+', ..] ? 1 : 0;
        var groups = text[sign..end].Split(thousands, ' ', '\u00A0', '\u202F', '\u2009', '\'', '’');

        // Groups of three, or of two before the last as in India.
        var isGrouped =
            groups.Length == 1
            || (
                groups[0] is [not '0', ..] and { Length: <= 3 }
                && groups[^1].Length == 3
                && (
                    groups[1..^1].All(group => group.Length == 3)
                    || (groups[0].Length <= 2 && groups[1..^1].All(group => group.Length == 2))
                )
            );
        var plain = $"{text[..sign]}{string.Concat(groups)}{text[end..].Replace(mark, '.')}";
        return
            isGrouped
            && (groups.Length == 1 || !text.AsSpan().ContainsAny('e', 'E'))
            && !text.AsSpan(end).Contains(thousands)
            && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : double.NaN;
    }
}

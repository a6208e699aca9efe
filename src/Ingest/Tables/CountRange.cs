using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNet.Ingest.Tables;

/// <summary>A count that is published only as lying between two whole numbers, both included.</summary>
internal readonly partial record struct CountRange(int Low, int High)
{
    public double Middle => (Low + High) / 2.0;

    /// <summary>Of a count that is equally likely to be any of them.</summary>
    public double Variance => (Math.Pow(High - Low + 1, 2) - 1) / 12;

    /// <summary>Publishers hide small counts to protect people, and a zero needs no hiding.</summary>
    public static CountRange Below(int bound) => new(Math.Min(1, bound - 1), bound - 1);

    /// <summary>Whether the text marks a count as hidden, without saying how large it may be.</summary>
    public static bool IsHidden(string text) =>
        text.ToUpperInvariant() is "*" or "**" or "***" or "SUPPRESSED" or "SUPP" or "[C]";

    /// <summary>From such texts as <c>&lt;5</c>, <c>≤4</c>, <c>1-4</c> and <c>1 to 4</c>. Null for others.</summary>
    public static CountRange? Of(string text)
    {
        var match = Notation().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var high = Whole("high");
        return match.Groups["low"].Success ? (Whole("low") <= high ? new CountRange(Whole("low"), high) : null)
            : match.Groups["included"].Success ? Below(high + 1)
            : high > 0 ? Below(high)
            : null;

        int Whole(string group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        @"^'?((?<included><=|≤)|<|less than|fewer than|(?<low>0|[1-9][0-9]{0,5}) ?(-|–|to|bis|à|a))\s?(?<high>0|[1-9][0-9]{0,5})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Notation();
}

using System.Globalization;
using System.Text.RegularExpressions;
using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.Feeds;

/// <summary>A value of a column such as age or sex, and whom it covers as far as its words show.</summary>
internal sealed partial class StratumLabel
{
    private static readonly HashSet<string> Totals =
    [
        .. (
            "TOTAL TOTALE TOTAAL TOTALT TOTALS TOT ALL ALLE ALLAGES ALLAGEGROUPS ALLSEXES "
            + "ALLPERSONS ALLGROUPS ALLRACES "
            + "OVERALL BOTH BOTHSEXES PERSONS GESAMT INSGESAMT SUMME SUM TOUS TOUSAGES ENSEMBLE TODOS TODAS "
            + "AMBOS TUTTI GRANDTOTAL"
        ).Split(' '),
    ];

    public StratumLabel(string text)
    {
        Text = text;
        Ages = AgesIn(text);
        IsTotal = Totals.Contains(Spelling.Fold(text)) || Ages is (0, int.MaxValue);
    }

    public string Text { get; }

    public bool IsTotal { get; }

    /// <summary>Both ends included. Null if the text is no range.</summary>
    public (int From, int To)? Ages { get; }

    /// <summary>Whether the other's people are all among this one's.</summary>
    public bool Covers(StratumLabel other) =>
        other != this
        && (
            IsTotal
                ? !other.IsTotal || string.CompareOrdinal(Text, other.Text) < 0
                : !other.IsTotal && Ages != other.Ages && Ages?.From <= other.Ages?.From && Ages?.To >= other.Ages?.To
        );

    /// <summary>Ranges that only touch, such as 0-5 and 5-10, do not overlap.</summary>
    public bool Overlaps(StratumLabel other) =>
        other != this && Ages?.From < other.Ages?.To && other.Ages?.From < Ages?.To;

    private static (int From, int To)? AgesIn(string text)
    {
        var match = Range().Match(text);
        return !match.Success ? null
            : match.Groups["below"].Success ? (0, Whole("below") - 1)
            : (Whole("from"), match.Groups["to"].Success ? Whole("to") : int.MaxValue);

        int Whole(string group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        @"^(ages? ?|A|Y)?((?<from>[0-9]{1,3}) ?(-|–|_|to) ?A?(?<to>[0-9]{1,3})|(?<from>[0-9]{1,3}) ?(\+|plus|and over)"
            + @"|(>=|≥) ?(?<from>[0-9]{1,3})|(<|under) ?(?<below>[0-9]{1,3}))( ?(years?|yrs?|y|jahre|ans))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Range();
}

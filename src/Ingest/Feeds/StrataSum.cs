namespace EpiNet.Ingest.Feeds;

/// <summary>
/// Adds up one name's strata, date by date. Publishers leave out a stratum that has nothing new, but the loss of a busy
/// one makes the sum unknown, or it would seem to fall.
/// </summary>
internal sealed class StrataSum(Strata strata, bool areTotals, bool omitsZeros)
{
    /// <summary>A stratum that had this many new cases in its last report does not have none in the next.</summary>
    private const double Busy = 20;

    /// <summary>A stratum that has been silent for longer has ended.</summary>
    private const int LongestWait = 14;

    private readonly Dictionary<int, (DateOnly Date, double Value, double New)> latest = [];

    /// <summary>Call it in the order of the dates. Also returns the stratum whose lack made the sum unknown.</summary>
    public (Amount Sum, int? Lacking) Next(DateOnly date, List<Part> rows)
    {
        var parts = strata.Disjoint(rows, date);
        var known = parts.FindAll(part => part.Amount.IsKnown);
        var blank = parts.Where(part => !part.Amount.IsKnown).Select(part => part.Stratum).ToHashSet();
        var present = known.Select(part => part.Stratum).ToHashSet();
        var sum = known.Sum(part => part.Amount.Value);
        ForgetRenamed(known, rows);
        int? lacking = null;
        foreach (var (stratum, last) in latest.Where(entry => !present.Contains(entry.Key)).ToList())
        {
            var isRecent = date.DayNumber - last.Date.DayNumber <= LongestWait;
            var isRegrouped = present.Any(other => strata.Covers(other, stratum) || strata.Covers(stratum, other));
            if (isRegrouped || (!isRecent && !areTotals))
            {
                latest.Remove(stratum);
                continue;
            }

            var isMissed = blank.Contains(stratum) ? last.New > 0 : !omitsZeros && last.New >= Busy;
            lacking ??= isRecent && isMissed ? stratum : null;
            sum += areTotals ? last.Value : 0;
        }

        foreach (var (stratum, amount) in known)
        {
            var before = areTotals ? latest.GetValueOrDefault(stratum).Value : 0;
            latest[stratum] = (date, amount.Value, amount.Value - before);
        }

        return lacking is not null || known.Count == 0
            ? (Amount.Unknown, lacking)
            : (new Amount(sum, known.Sum(part => part.Amount.Variance)), null);
    }

    /// <summary>Strata that vanish just as new ones bring their counts have been renamed or regrouped.</summary>
    private void ForgetRenamed(List<Part> known, List<Part> rows)
    {
        var brought = known.Where(part => !latest.ContainsKey(part.Stratum)).Sum(part => part.Amount.Value);
        var vanished = brought == 0 ? [] : latest.Keys.Except(rows.Select(part => part.Stratum)).ToList();
        var lost = vanished.Sum(stratum => latest[stratum].Value);
        if (lost >= Busy && brought >= (areTotals ? 0.9 : 0.5) * lost)
        {
            vanished.ForEach(stratum => latest.Remove(stratum));
        }
    }
}

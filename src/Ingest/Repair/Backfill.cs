namespace EpiNet.Ingest.Repair;

/// <summary>
/// Moves a correction or a backlog into the days before it, in proportion to their counts. The recent weeks decide the
/// growth rate, so they take only an amount too small to bend it.
/// </summary>
internal static class Backfill
{
    private const int RecentDays = 28;
    private const double LargestRecentChange = 0.05;

    /// <summary>Older days take a share that rises from nothing over this many days, so that no step appears.</summary>
    private const double RampDays = 28;

    /// <summary>Adds an amount, which may be negative, before a day. Returns what was done, in words.</summary>
    public static string Move(CountSeries series, int day, double amount)
    {
        var values = series.Values;
        var verb = amount < 0 ? "taken from" : "added to";
        var recent = series.Over(day - RecentDays, day).Sum;
        var all = series.Over(0, day).Sum;
        if (recent > 0 && Math.Abs(amount) <= LargestRecentChange * recent)
        {
            Scale(values, Math.Max(0, day - RecentDays), day, 1 + (amount / recent));
            return $"{Math.Abs(amount):0.##} {verb} the {Math.Min(day, RecentDays)} days before, in proportion";
        }

        var older = 0.0;
        for (var earlier = 0; earlier < day - RecentDays; earlier++)
        {
            older += values[earlier] > 0 ? values[earlier] * Ramp(day - earlier) : 0;
        }

        if (older > 0 && amount / older is >= -0.5 and <= 2)
        {
            for (var earlier = 0; earlier < day - RecentDays; earlier++)
            {
                values[earlier] *= 1 + (Ramp(day - earlier) * amount / older);
            }

            return $"{Math.Abs(amount):0.##} {verb} the days before {series.Date(day - RecentDays):O}, in proportion";
        }

        if (amount > 2 * LargestRecentChange * all)
        {
            series.Earlier += amount;
            return $"{amount:0.##} counted as history, since the earlier days are too few to take it";
        }

        var whole = all + series.Earlier;
        var kept = whole > 0 ? Math.Max(0, 1 + (amount / whole)) : 1;
        var ofHistory = series.Earlier * Math.Abs(1 - kept);
        Scale(values, 0, day, kept);
        series.Earlier *= kept;
        return $"{Math.Abs(whole * (1 - kept)):0.##} {verb} all earlier days, in proportion"
            + (ofHistory > 0 ? $", {ofHistory:0.##} of it the history's" : "")
            + (
                whole + amount < -1e-9
                    ? $"; the other {-amount - whole:0.##} left out, since a total cannot be below 0"
                    : ""
            );
    }

    private static double Ramp(int age) => Math.Min(1, (age - RecentDays) / RampDays);

    private static void Scale(double[] values, int start, int end, double factor)
    {
        for (var day = start; day < end; day++)
        {
            values[day] *= factor;
        }
    }
}

using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Model;

/// <summary>What a published value counts.</summary>
internal enum Counting
{
    /// <summary>The cases since the report before.</summary>
    New,
    Total,

    /// <summary>The seven days up to its date, which overlap those of its neighbours.</summary>
    RollingWeek,
}

/// <summary>A value that the next version changed. Dates are day numbers.</summary>
/// <param name="Version">The last day of the version that had it.</param>
/// <param name="Day">The day that it is for.</param>
/// <param name="Value">NaN if that version had none.</param>
internal readonly record struct Superseded(int Version, int Day, double Value);

/// <summary>One region's values in every version.</summary>
/// <param name="Newest">By days before the newest version's last. NaN where no report ends.</param>
/// <param name="Earlier">The newest first. A feed that is never revised has none.</param>
internal sealed record RegionVersions(double[] Newest, Superseded[] Earlier);

/// <summary>
/// The recent cases as each version of a feed published them, before any repair. A version is known by its last day of
/// data, so of several with the same last day only the newest is kept. The size does not grow with time.
/// </summary>
/// <param name="Counting">The same in every version.</param>
/// <param name="LastDays">Of each version, the newest first.</param>
/// <param name="Regions">In the network's order.</param>
internal sealed record ReportVersions(
    Counting Counting,
    IReadOnlyList<DateOnly> LastDays,
    IReadOnlyList<RegionVersions> Regions
)
{
    /// <summary>Versions are kept for this many days.</summary>
    public const int MemoryDays = 12 * Week.Days;

    /// <summary>A count is followed until it is this many days old, and is final from then on.</summary>
    public const int Lags = 17 * Week.Days;

    /// <summary>The days that are held: the oldest version's lags, and the total before them.</summary>
    public const int Days = MemoryDays + Lags + LongestReport;

    /// <summary>The change in a total over more days than this is not one report.</summary>
    private const int LongestReport = 10;

    public DateOnly LastDay => LastDays[0];

    /// <summary>These versions, and before them those of an earlier time that are still of use.</summary>
    /// <param name="earlier">For the same regions. Its versions from this one's last day on are dropped.</param>
    public ReportVersions After(ReportVersions? earlier)
    {
        DateOnly[] kept =
        [
            .. earlier?.LastDays.Where(day => day < LastDay && day >= LastDay.AddDays(-MemoryDays)) ?? [],
        ];
        if (earlier?.Counting != Counting || kept.Length == 0)
        {
            return this;
        }

        return new ReportVersions(
            Counting,
            [LastDay, .. kept],
            [.. Regions.Select((region, i) => region with { Earlier = Changes(region.Newest, earlier, i, kept) })]
        );
    }

    /// <summary>
    /// By version and lag: a region's count in the report that ends so many days before the version does.
    /// </summary>
    public double[][] Counts(int region, int lags = Lags)
    {
        double[] values = [.. Regions[region].Newest];
        var changes = Regions[region].Earlier;
        var counts = new double[LastDays.Count][];
        for (int version = 0, next = 0; version < counts.Length; version++)
        {
            var lastDay = LastDays[version].DayNumber;
            for (; next < changes.Length && changes[next].Version >= lastDay; next++)
            {
                values[LastDay.DayNumber - changes[next].Day] = changes[next].Value;
            }

            var own = values.AsSpan(LastDay.DayNumber - lastDay);
            counts[version] = Counting == Counting.Total ? Differences(own, lags) : own[..lags].ToArray();
        }

        return counts;
    }

    /// <summary>The sum of the seven days that end at a lag, of counts by lag. NaN if no report ends there.</summary>
    public double WeekTo(double[] counts, int lag) => Sum(counts, lag, Week.Days);

    /// <summary>The same for any number of days. Rolling sums give their own week, whatever is asked.</summary>
    public double Sum(double[] counts, int lag, int days)
    {
        var sum = counts[lag];
        for (var older = lag + 1; Counting != Counting.RollingWeek && older < lag + days; older++)
        {
            sum += older < counts.Length && double.IsFinite(counts[older]) ? counts[older] : 0;
        }

        return sum;
    }

    private static double[] Differences(ReadOnlySpan<double> totals, int lags)
    {
        var counts = Series.Unknown(lags);
        for (var lag = 0; lag < lags; lag++)
        {
            for (var before = lag + 1; before <= lag + LongestReport && double.IsNaN(counts[lag]); before++)
            {
                counts[lag] = totals[lag] - totals[before];
            }
        }

        return counts;
    }

    private Superseded[] Changes(double[] newest, ReportVersions earlier, int region, DateOnly[] kept)
    {
        var (values, older) = earlier.Regions[region];
        var previous = kept[0].DayNumber;
        var firstDay = LastDay.DayNumber - Days + 1;
        values = earlier.LastDay == kept[0] ? values : [.. values];
        foreach (var change in older.TakeWhile(change => change.Version >= previous))
        {
            values[earlier.LastDay.DayNumber - change.Day] = change.Value;
        }

        var changes = new List<Superseded>();
        for (var day = previous; day >= Math.Max(firstDay, earlier.LastDay.DayNumber - Days + 1); day--)
        {
            var then = values[earlier.LastDay.DayNumber - day];
            if (!then.Equals(newest[LastDay.DayNumber - day]))
            {
                changes.Add(new Superseded(previous, day, then));
            }
        }

        changes.AddRange(
            older.Where(change =>
                change.Version < previous && change.Version >= kept[^1].DayNumber && change.Day >= firstDay
            )
        );
        return [.. changes];
    }
}

namespace EpiNet.Pipeline.Model;

/// <summary>That a feed's recent counts change as a rule, and not just once in a while.</summary>
/// <param name="LateShare">
/// Of its cases, the share that came after their day was first published. It may be negative.
/// </param>
/// <param name="OnlyAdd">Whether no count was ever lowered.</param>
/// <param name="EmptyDays">How many of a version's newest days have next to nothing yet, as a rule.</param>
internal sealed record Revisions(double LateShare, bool OnlyAdd, int EmptyDays)
{
    /// <summary>Next to nothing is under this share of the fullest day.</summary>
    private const double EmptyShare = 0.1;

    /// <summary>Fewer versions that change a count could be one mistake and its correction.</summary>
    private const int LeastChanges = 2;

    /// <summary>A week's versions revise the feed if they change this share of the cases that they bring.</summary>
    private const double LeastShare = 0.01;

    /// <summary>Changes to older counts than this are restatements more often than late reports.</summary>
    private const int RecentLags = 4 * Week.Days;

    /// <summary>Null if the versions span less than a week, or if most weeks leave the counts as they were.</summary>
    public static Revisions? In(ReportVersions versions)
    {
        var lastDays = versions.LastDays;
        var changing = versions.Regions.SelectMany(region => region.Earlier).DistinctBy(change => change.Version);
        if (lastDays[^1] > versions.LastDay.AddDays(-Week.Days) || changing.Take(LeastChanges).Count() < LeastChanges)
        {
            return null;
        }

        var weeks = new Moved[(ReportVersions.MemoryDays / Week.Days) + 1];
        var byLag = new double[RecentLags];
        for (var region = 0; region < versions.Regions.Count; region++)
        {
            var counts = versions.Counts(region, RecentLags);
            for (var version = 0; version < counts.Length - 1; version++)
            {
                var week = (versions.LastDay.DayNumber - lastDays[version].DayNumber) / Week.Days;
                var gap = lastDays[version].DayNumber - lastDays[version + 1].DayNumber;
                weeks[week].Add(counts[version + 1], counts[version], gap);
                for (var lag = 0; lag < RecentLags; lag++)
                {
                    byLag[lag] += counts[version][lag] > 0 ? counts[version][lag] : 0;
                }
            }
        }

        var busy = Array.FindAll(weeks, week => week.First + week.Up + week.Down > 0);
        var revised = busy.Count(week => week.Up + week.Down > LeastShare * week.First);
        if (revised == 0 || 2 * revised < busy.Length)
        {
            return null;
        }

        var late = busy.Select(week => (week.Up - week.Down) / Math.Max(1, week.First + week.Up - week.Down));
        return new Revisions(
            Numerics.Series.Median(late),
            OnlyAdd: busy.All(week => week.Down == 0),
            EmptyDays: byLag.TakeWhile(cases => cases < EmptyShare * byLag.Max()).Count()
        );
    }

    /// <summary>The cases that some versions brought for new days, added to earlier days, and took from them.</summary>
    private record struct Moved(double First, double Up, double Down)
    {
        public void Add(double[] before, double[] after, int gap)
        {
            for (var lag = 0; lag < after.Length; lag++)
            {
                var change = lag < gap ? double.NaN : after[lag] - before[lag - gap];
                First += lag < gap && after[lag] > 0 ? after[lag] : 0;
                Up += change > 0 ? change : 0;
                Down -= change < 0 ? change : 0;
            }
        }
    }
}

using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>One measure's reports on the days from a first to a last, region by region.</summary>
internal sealed class Published
{
    private readonly DateOnly first;
    private readonly int days;
    private readonly HashSet<int> weekEnds;
    private readonly bool[] isReportDay;

    public Published(Reports reports, Measure measure, DateOnly first, DateOnly last)
    {
        Reports = reports;
        Measure = measure;
        this.first = first;
        days = last.DayNumber - first.DayNumber + 1;
        weekEnds = reports.Rhythm.WeekEnds(last);
        isReportDay = ReportDays(reports.Rhythm.Days(last));
        Period = weekEnds.Contains(last.DayNumber) ? Period.Week : Period.Day;
    }

    public Reports Reports { get; }

    public Measure Measure { get; }

    /// <summary>Of the newest report.</summary>
    public Period Period { get; }

    /// <summary>
    /// The values as they stand in the files, each on its date. The days of weekly reports are not yet marked.
    /// </summary>
    public CountSeries Values(int region, string id, List<Finding> findings)
    {
        var series = new CountSeries(Series.Unknown(days), first, id, Measure, findings);
        var names = Reports.Of(region);
        if (names.Count == 0 && Reports.OmitsZeros)
        {
            FillAbsent(series.Values, []);
            return series;
        }

        NameSum.Fill(series, [.. names.Select(ValuesOf)], Reports.AreTotals);
        foreach (var (dayNumber, variance) in names.SelectMany(name => name.Variances ?? []))
        {
            series.AddVariance(dayNumber - first.DayNumber, variance);
        }

        return series;
    }

    /// <summary>Marks a region's weekly reports, and spreads new counts and rolling sums over their days.</summary>
    public void Spread(CountSeries series)
    {
        if (Reports.Kind == CountKind.Rolling7)
        {
            Periods.FromRolling(series);
            return;
        }

        Periods.MarkWeeks(series, WeekEnds(series), spreads: !Reports.AreTotals);
    }

    /// <summary>A region may report weekly on a day of its own, in a feed that has rows for every day.</summary>
    private HashSet<int> WeekEnds(CountSeries series)
    {
        var start = series.FirstKnown;
        if (weekEnds.Count > 0 || !Reports.Rhythm.IsInferred || series.KnownAfter(start) - start < Week.Days)
        {
            return weekEnds;
        }

        var own = Enumerable
            .Range(0, days)
            .Where(day => !double.IsNaN(series.Values[day]))
            .Select(day => first.DayNumber + day)
            .ToList();
        return Rhythm.AreWeeksApart(own) ? [.. own] : weekEnds;
    }

    /// <summary>
    /// By day, whether a report was due: on every day of a daily stretch, and every seventh of a weekly one.
    /// </summary>
    private bool[] ReportDays(List<int> reported)
    {
        var due = new bool[days];
        foreach (var (index, day) in reported.Index())
        {
            var step = weekEnds.Contains(day) ? Week.Days : 1;
            var earliest = index == 0 ? day : reported[index - 1] + (step == 1 ? 1 : Rhythm.ShortestWeek);
            for (var each = day; each >= Math.Max(Math.Min(earliest, day), first.DayNumber); each -= step)
            {
                due[each - first.DayNumber] = true;
            }
        }

        return due;
    }

    private double[] ValuesOf(DatedValues name)
    {
        var values = name.CopyTo(Series.Unknown(days), first);
        if (name.Blanks is { } blanks)
        {
            FillAbsent(values, blanks);
        }

        return values;
    }

    /// <summary>Where a report was due and has no row, nothing was new.</summary>
    private void FillAbsent(double[] values, HashSet<int> blanks)
    {
        // A first total may hold cases from before the feed began.
        var standing = Reports.AreTotals && values.Any(double.IsFinite) ? double.NaN : 0;
        for (var day = 0; day < days; day++)
        {
            if (double.IsNaN(values[day]) && isReportDay[day] && !blanks.Contains(first.DayNumber + day))
            {
                values[day] = standing;
            }

            standing = Reports.AreTotals && !double.IsNaN(values[day]) ? values[day] : standing;
        }
    }
}

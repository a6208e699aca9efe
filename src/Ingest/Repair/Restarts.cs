using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// Makes totals run on where they start again with a year or a season, or turn into new counts. Taken for a correction,
/// either would erase the past, and the present would look like an outbreak.
/// </summary>
/// <param name="isDeclared">Whether the configuration says that totals restart.</param>
/// <param name="isShared">Whether most regions' totals collapse on a day.</param>
internal sealed class Restarts(bool isDeclared, Func<int, bool> isShared)
{
    /// <summary>So many reports tell a restart from a typo, and from new counts.</summary>
    private const int Confirming = 3;

    private const int LongestTypo = 4;

    private static readonly Alert Restarted = new(
        "The totals start again in ",
        ", and are read as running on. If they do so each year or season, set 'counts: year-to-date'."
    );

    private static readonly Alert MayHaveRestarted = new(
        "The newest totals collapse in ",
        ". If they start again each year or season, set 'counts: year-to-date'.",
        Degrades: true
    );

    private static readonly Alert Turned = new(
        "The totals turn into new counts in ",
        ", and are read as such from then on, whatever 'counts' says. See quality.csv."
    );

    /// <summary>
    /// By day, whether most of the series that have a total to lose, and at least two, lose half of it.
    /// </summary>
    public static bool[] SharedCollapses(IEnumerable<CountSeries> all, int days)
    {
        var large = new int[days];
        var collapsed = new int[days];
        foreach (var series in all)
        {
            var totals = series.Values;
            for (
                int before = series.FirstKnown, day;
                before >= 0 && (day = series.KnownAfter(before)) < days;
                before = day
            )
            {
                large[day] += totals[before] >= 10 ? 1 : 0;
                collapsed[day] += totals[before] >= 10 && totals[day] <= totals[before] / 2 ? 1 : 0;
            }
        }

        return [.. collapsed.Zip(large, (some, of) => some >= 2 && 2 * some > of)];
    }

    /// <param name="series">Totals, as published.</param>
    public void Undo(CountSeries series)
    {
        var totals = series.Values;
        if (!isDeclared && !Halves(totals))
        {
            return;
        }

        int[] days = [.. Enumerable.Range(0, totals.Length).Where(day => totals[day] >= 0)];
        double[] published = [.. days.Select(day => totals[day])];
        var carried = 0.0;
        for (var report = 1; report < days.Length; report++)
        {
            var day = days[report];
            if (published[report] < published[report - 1] || (isDeclared && isShared(day)))
            {
                var fall = new Fall(days, published, report);
                if (fall.TurnsIntoNewCounts)
                {
                    report = AddUp(series, fall, carried);
                    continue;
                }

                carried += IsRestart(series, fall) ? published[report - 1] : 0;
            }

            totals[day] += carried;
        }
    }

    private static bool Halves(double[] totals)
    {
        var previous = 0.0;
        foreach (var total in totals)
        {
            if (previous > 0 && total <= previous / 2)
            {
                return true;
            }

            previous = total >= 0 ? total : previous;
        }

        return false;
    }

    /// <summary>Returns the last report that is a new count. The column may turn back into totals.</summary>
    private static int AddUp(CountSeries series, Fall fall, double carried)
    {
        var (days, published, report) = fall;
        series.Note(
            days[report],
            $"the total falls from {fall.Before:0.##} to {fall.After:0.##}, and stays near that",
            "read as new counts from here on"
        );
        var total = fall.Before;
        for (; report < days.Length && published[report] < Math.Max(fall.Before, 0.8 * total); report++)
        {
            total += published[report];
            series.Values[days[report]] = carried + total;
        }

        if (report == days.Length)
        {
            series.Alerts.Add(Turned);
        }

        return report - 1;
    }

    private bool IsRestart(CountSeries series, Fall fall)
    {
        var day = fall.Days[fall.Report];
        var isNewYear =
            series.Date(day).DayOfYear <= Week.Days + 3
            || series.Date(day).Year != series.Date(fall.Days[fall.Report - 1]).Year;
        var isCollapse = fall.After <= fall.Before / 2;
        if (fall.BouncesBack || !(isCollapse || (isDeclared && isShared(day))))
        {
            return false;
        }

        var isRestart = isDeclared
            ? fall.IsOneReportsCount || isNewYear || isShared(day)
            : fall.IsOneReportsCount
                && (
                    (isNewYear && fall.After > 0 && fall.Before >= 50)
                    || (fall.Since >= Confirming && (fall.KeepsPace || isShared(day)))
                );
        if (isRestart)
        {
            series.Note(
                day,
                $"the total starts again at {fall.After:0.##}, after {fall.Before:0.##}",
                "read as that report's new count"
            );
        }

        if (!isDeclared && (isRestart || (fall.Since < Confirming && isShared(day))))
        {
            series.Alerts.Add(isRestart ? Restarted : MayHaveRestarted);
        }

        return isRestart;
    }

    /// <summary>A report whose total is below the one before.</summary>
    private sealed record Fall(int[] Days, double[] Totals, int Report)
    {
        public double Before => Totals[Report - 1];

        public double After => Totals[Report];

        /// <summary>The reports from this one on.</summary>
        public int Since => Days.Length - Report;

        public bool IsOneReportsCount => After <= 25 + (4 * PaceBefore * (Days[Report] - Days[Report - 1]));

        public bool KeepsPace => IsBusy && PaceAfter >= PaceBefore / 3 && PaceAfter <= 3 * PaceBefore;

        public bool TurnsIntoNewCounts =>
            Since >= Confirming
            && IsBusy
            && After <= Before / 3
            && IsOneReportsCount
            && !BouncesBack
            && Totals[Report..(Last + 1)].Average() is var mean
            && mean >= PaceBefore * Interval / 3
            && PaceAfter * Interval < mean / Math.Max(4, Last - Report + 1)
            && Totals[Report..(Last + 1)].Distinct().Count() > 1;

        /// <summary>Whether one step soon makes good the fall, which was then a typo.</summary>
        public bool BouncesBack
        {
            get
            {
                var lastZero = Report + Math.Max(0, Totals.Skip(Report).TakeWhile(total => total == 0).Count() - 1);
                var least = Math.Max(0.8 * (Before - After), 4 * PaceBefore * Interval);
                return Enumerable
                    .Range(Report + 1, Math.Min(lastZero + LongestTypo, Days.Length - 1) - Report)
                    .Any(next => Totals[next] >= Before && Totals[next] - Totals[next - 1] >= least);
            }
        }

        private int Last => Math.Min(Days.Length - 1, Report + Week.Days);

        /// <summary>Days from one report to the next.</summary>
        private double Interval => Since > 1 ? (double)(Days[Last] - Days[Report]) / (Last - Report) : 1;

        private bool IsBusy => Before >= 100 && PaceBefore * Interval >= 3;

        /// <summary>New cases a day over the two weeks before, without the largest step, which may be a typo.</summary>
        private double PaceBefore
        {
            get
            {
                var steps = new List<(double Rise, int Days)>();
                for (var end = Report - 1; end > 0 && Days[Report - 1] - Days[end] < 2 * Week.Days; end--)
                {
                    steps.Add((Math.Max(0, Totals[end] - Totals[end - 1]), Days[end] - Days[end - 1]));
                }

                var usual = steps.OrderDescending().Skip(steps.Count > 1 ? 1 : 0).ToList();
                return usual.Count == 0 ? 0 : usual.Sum(step => step.Rise) / usual.Sum(step => step.Days);
            }
        }

        private double PaceAfter => (Totals[Last] - After) / (Days[Last] - Days[Report]);
    }
}

using EpiNet.Ingest.Findings;

namespace EpiNet.Ingest.Repair;

/// <summary>Days that the operator has set aside.</summary>
/// <param name="Region">Null for all.</param>
/// <param name="From">The first day.</param>
/// <param name="To">The last day.</param>
/// <param name="Measure">Null for all.</param>
/// <param name="Reason">In the operator's words.</param>
internal sealed record Exclusion(int? Region, DateOnly From, DateOnly To, Measure? Measure, string Reason)
{
    public void Apply(CountSeries series)
    {
        var first = series.Date(0).DayNumber;
        var start = Math.Max(0, From.DayNumber - first);
        var end = Math.Min(series.Values.Length, To.DayNumber - first + 1);
        if (start >= end || (Measure ?? series.Measure) != series.Measure)
        {
            return;
        }

        // A week's count cannot be told apart by day.
        start = series.IsWeekly(start) ? series.ReportAt(start).Start : start;
        end = series.IsWeekly(end - 1) ? series.ReportAt(end - 1).End : end;
        var amount = series.Values[start..end].Where(double.IsFinite).Sum();
        series.Note(
            start,
            $"excluded up to {series.Date(end - 1):O}: {Reason}",
            $"{end - start} day(s) with {amount:0.##} in all treated as unknown"
        );
        series.PutAside(start, end);
    }
}

using EpiNet.Ingest.Feeds;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Repair;

/// <summary>Turns one region's published values of one measure into daily counts that are never negative.</summary>
/// <param name="note">Takes the day, what was found and what was done.</param>
internal sealed class SeriesRepair(Action<int, string, string> note)
{
    /// <summary>A correction is taken from the fewest recent days, at least these, that it shrinks by no more than a tenth.</summary>
    private const int CorrectionDays = 28;

    /// <summary>The daily counts, and the total from before the first of them.</summary>
    public (double[] Daily, double Earlier) ToDaily(double[] published, CountKind kind, Measure measure)
    {
        var first = Array.FindIndex(published, double.IsFinite);
        if (first < 0)
        {
            return (published, 0);
        }

        var daily = kind == CountKind.Daily ? MarkGaps(published, first) : Differences(published, first);
        var earlier = kind == CountKind.Daily ? 0 : published[first];
        for (var day = first; day < daily.Length; day++)
        {
            if (daily[day] < 0 && measure == Measure.Tests)
            {
                note(day, $"the total fell by {-daily[day]:0.##}", "that day's tests treated as unknown");
                daily[day] = double.NaN;
            }
            else if (daily[day] < 0)
            {
                earlier = Math.Max(0, earlier - Absorb(daily, day));
            }
        }

        return (daily, Math.Max(0, earlier));
    }

    private double[] MarkGaps(double[] published, int first)
    {
        for (var day = first; day < Array.FindLastIndex(published, double.IsFinite); day++)
        {
            if (double.IsNaN(published[day]))
            {
                note(day, "no value", "treated as unknown");
            }
        }

        return [.. published];
    }

    private double[] Differences(double[] totals, int first)
    {
        var daily = Series.Unknown(totals.Length);
        daily[first] = totals[first] == 0 ? 0 : double.NaN;
        for (int day = first + 1, previous = first; day < totals.Length; day++)
        {
            if (double.IsNaN(totals[day]))
            {
                continue;
            }

            var (change, days) = (totals[day] - totals[previous], day - previous);
            daily.AsSpan(previous + 1, days).Fill(change / days);
            if (days > 1)
            {
                note(previous + 1, $"no value for {days - 1} day(s)", $"the next change, {change:0.##}, spread evenly over {days} days");
            }

            previous = day;
        }

        return daily;
    }

    /// <summary>Takes a negative day out of the days before it, in proportion. Returns what they could not absorb.</summary>
    private double Absorb(double[] daily, int day)
    {
        var (excess, start, available) = (-daily[day], day, 0.0);
        while (start > 0 && (day - start < CorrectionDays || available < 10 * excess))
        {
            available += double.IsNaN(daily[--start]) ? 0 : daily[start];
        }

        var kept = available > excess ? 1 - (excess / available) : 0;
        System.Numerics.Tensors.TensorPrimitives.Multiply(daily.AsSpan(start..day), kept, daily.AsSpan(start..day));
        daily[day] = 0;
        note(day, $"the total fell by {excess:0.##}", $"set to 0, and taken in proportion from the {day - start} days before");
        return Math.Max(0, excess - available);
    }
}

using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.Feeds;

/// <summary>
/// The values published under one name, by date, in an array that grows at either end. NaN where there is none.
/// </summary>
internal sealed class DatedValues
{
    private double[] values = [];
    private int origin;

    public ref double this[DateOnly date]
    {
        get
        {
            if ((uint)(date.DayNumber - origin) >= (uint)values.Length)
            {
                Reach(date.DayNumber);
            }

            return ref values[date.DayNumber - origin];
        }
    }

    /// <summary>Writes the values for consecutive days, and returns the target.</summary>
    public double[] CopyTo(double[] target, DateOnly first)
    {
        var start = Math.Max(origin, first.DayNumber);
        var end = Math.Min(origin + values.Length, first.DayNumber + target.Length);
        if (start < end)
        {
            Array.Copy(values, start - origin, target, start - first.DayNumber, end - start);
        }

        return target;
    }

    private void Reach(int day)
    {
        origin = values.Length == 0 ? day : origin;
        var spare = Math.Max(64, values.Length / 2);
        var (start, end) = day < origin ? (day - spare, origin + values.Length) : (origin, day + spare);
        var grown = Series.Unknown(end - start);
        values.CopyTo(grown, origin - start);
        values = grown;
        origin = start;
    }
}

using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Model;

/// <summary>
/// What one infection adds to a measure on each later day: a delay, then a stay, then a sum over days.
/// </summary>
internal sealed class Response
{
    /// <summary>The share of the longest delays and stays that is cut off.</summary>
    private const double Tail = 1e-4;

    private readonly double[] reversed;

    /// <param name="delay">From infection to admission or report.</param>
    /// <param name="stayDays">The mean stay, at least 1. The same share of patients leaves each day.</param>
    /// <param name="windowDays">The days that one value of the measure adds up.</param>
    public Response(DelayDistribution delay, double stayDays, int windowDays)
    {
        Delay = delay;
        StayDays = stayDays;
        WindowDays = windowDays;
        var present = new List<double>();
        var byLag = new List<double>();
        for (var covered = 0.0; covered < (1 - Tail) * stayDays * windowDays; covered += byLag[^1])
        {
            present.Add((Staying * present.LastOrDefault()) + delay.ReportedAfter(present.Count));
            byLag.Add(present.TakeLast(windowDays).Sum());
        }

        ByLag = [.. byLag];
        Total = byLag.Sum();
        byLag.Reverse();
        reversed = [.. byLag];
        for (var felt = ByLag[0]; felt < Total / 2; felt += ByLag[MedianLag])
        {
            MedianLag++;
        }
    }

    public DelayDistribution Delay { get; }

    public double StayDays { get; }

    public int WindowDays { get; }

    /// <summary>The share of today's patients who are still there tomorrow.</summary>
    public double Staying => 1 - (1 / StayDays);

    /// <summary>By days since infection, from 0.</summary>
    public double[] ByLag { get; }

    public double Total { get; }

    /// <summary>After this many days, half of a change in infections shows in the measure.</summary>
    public int MedianLag { get; }

    /// <summary>The share of today's value that is still part of the value some days later.</summary>
    public double Carried(int days) =>
        WindowDays > 1 ? Math.Max(0, 1 - ((double)days / WindowDays)) : Math.Pow(Staying, days);

    /// <summary>The measure on the last of these days, from their infections alone.</summary>
    public double To(ReadOnlySpan<double> infections)
    {
        var days = Math.Min(infections.Length, reversed.Length);
        return days == 0 ? 0 : TensorPrimitives.Dot(infections[^days..], reversed.AsSpan(^days..));
    }

    /// <summary>The same, where the days before the first were like it.</summary>
    public double ToSteady(ReadOnlySpan<double> infections) =>
        To(infections)
        + (infections[0] * TensorPrimitives.Sum<double>(ByLag.AsSpan(Math.Min(infections.Length, ByLag.Length))));

    /// <summary>Adds a multiple of what each of these days' infections add to the measure on the last.</summary>
    public void AddTo(Span<double> byDay, double multiple)
    {
        var days = Math.Min(byDay.Length, reversed.Length);
        TensorPrimitives.MultiplyAdd(reversed.AsSpan(^days..), multiple, byDay[^days..], byDay[^days..]);
    }
}

using EpiNet.Ingest.Findings;

namespace EpiNet.Ingest.Repair;

/// <summary>
/// One region's counts of one measure while they are repaired, with the record of what is done to them.
/// </summary>
internal sealed class CountSeries(
    double[] values,
    DateOnly first,
    string region,
    Measure measure,
    List<Finding> findings
)
{
    /// <summary>
    /// As published until <see cref="Totals.ToDaily"/> has run, and a count a day from then on. NaN is unknown.
    /// </summary>
    public double[] Values => values;

    public Measure Measure => measure;

    /// <summary>What belongs to the published total but to none of these days.</summary>
    public double Earlier { get; set; }

    /// <summary>
    /// The days that were made unknown on purpose. No later repair fills them. Null if there are none.
    /// </summary>
    public bool[]? SetAside { get; private set; }

    /// <summary>The last day with a change that the reader of the advice should hear of while it is recent.</summary>
    public int? LastUpset { get; set; }

    public int FirstKnown => Array.FindIndex(values, double.IsFinite);

    public DateOnly Date(int day) => first.AddDays(day);

    public void Note(int day, string text, string action) =>
        findings.Add(new Finding(Date(day), region, measure, text, action));

    public void PutAside(int start, int end)
    {
        values.AsSpan(start..end).Fill(double.NaN);
        (SetAside ??= new bool[values.Length]).AsSpan(start..end).Fill(true);
    }

    /// <summary>The next day with a value, or the number of days.</summary>
    public int KnownAfter(int day)
    {
        while (++day < values.Length && double.IsNaN(values[day])) { }

        return Math.Min(day, values.Length);
    }

    /// <summary>The previous day with a value, or -1.</summary>
    public int KnownBefore(int day)
    {
        while (--day >= 0 && double.IsNaN(values[day])) { }

        return Math.Max(day, -1);
    }

    /// <summary>The known days from <paramref name="start"/> up to, and without, <paramref name="end"/>.</summary>
    public Stretch Over(int start, int end)
    {
        var sum = 0.0;
        var known = 0;
        var largest = 0.0;
        var second = 0.0;
        for (var day = Math.Max(0, start); day < Math.Min(end, values.Length); day++)
        {
            var value = values[day];
            if (value >= 0)
            {
                sum = sum + value;
                known = known + 1;
                if (value > largest)
                {
                    second = largest;
                    largest = value;
                }
                else
                {
                    second = Math.Max(second, value);
                }
            }
        }

        return new Stretch(sum, known, largest, second);
    }

    /// <summary>
    /// Calls back with the first day and the length of each longest run of days for which a condition holds.
    /// </summary>
    public void ForEachRun(Func<int, bool> holds, Action<int, int> found)
    {
        for (var day = 0; day < values.Length; day++)
        {
            var start = day;
            while (day < values.Length && holds(day))
            {
                day++;
            }

            if (day > start)
            {
                found(start, day - start);
            }
        }
    }
}

/// <summary>A summary of some days' counts.</summary>
internal readonly record struct Stretch(double Sum, int Known, double Largest, double SecondLargest)
{
    public double Mean => Known == 0 ? 0 : Sum / Known;

    /// <summary>The mean without the largest day, which may be a backlog.</summary>
    public double Usual => Known < 3 ? Mean : (Sum - Largest) / (Known - 1);
}

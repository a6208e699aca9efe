using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Model;

/// <summary>What one count covers. Its value is its length in days.</summary>
internal enum Period
{
    Day = 1,
    Week = Model.Week.Days,
}

/// <summary>Counts in consecutive periods, each dated by its last day. NaN means unknown.</summary>
/// <param name="FirstEnd">The last day of the first period.</param>
/// <param name="Period">What each count covers.</param>
/// <param name="Counts">In order.</param>
internal sealed record DatedSeries(DateOnly FirstEnd, Period Period, double[] Counts)
{
    public DateOnly LastEnd => EndOf(Counts.Length - 1);

    public IEnumerable<(DateOnly End, double Count)> Points => Counts.Select((count, index) => (EndOf(index), count));

    /// <summary>Of series over the same periods. A period is unknown if it is in any of them.</summary>
    public static DatedSeries Sum(IReadOnlyList<DatedSeries> parts) =>
        parts[0] with
        {
            Counts = [.. parts[0].Counts.Select((_, index) => parts.Sum(part => part.Counts[index]))],
        };

    public DateOnly EndOf(int index) => FirstEnd.AddDays(index * (int)Period);

    /// <summary>
    /// The last whole weeks, at most this many. A week's unknown days are taken to be like its known ones.
    /// </summary>
    public DatedSeries LastWeeks(int most)
    {
        var perWeek = Week.Days / (int)Period;
        var weeks = new double[Math.Min(most, Counts.Length / perWeek)];
        for (var week = 0; week < weeks.Length; week++)
        {
            var first = Counts.Length - (perWeek * (weeks.Length - week));
            weeks[week] = perWeek * Series.Window(Counts, first, first + perWeek - 1).Mean;
        }

        return new DatedSeries(LastEnd.AddDays(-Week.Days * (weeks.Length - 1)), Period.Week, weeks);
    }
}

namespace EpiNet.Pipeline.Model;

/// <summary>States on consecutive days of infection.</summary>
internal sealed record Trajectory(DateOnly FirstDay, IReadOnlyList<EpidemicState> States)
{
    public int Days => States.Count;

    public DateOnly LastDay => FirstDay.AddDays(Days - 1);

    public EpidemicState Last => States[^1];

    public EpidemicState this[InfectionDay day] => States[day.Date.DayNumber - FirstDay.DayNumber];

    public Trajectory Through(DateOnly day) => new(FirstDay, [.. States.Take(day.DayNumber - FirstDay.DayNumber + 1)]);
}

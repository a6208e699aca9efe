namespace EpiNet.Pipeline.Model;

/// <summary>The day on which people were infected. States and rates are dated so.</summary>
internal readonly record struct InfectionDay(DateOnly Date);

/// <summary>
/// The day on which cases were reported, a delay after their infection. Observations and forecasts are dated so.
/// </summary>
internal readonly record struct ReportDay(DateOnly Date);

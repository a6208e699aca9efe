namespace EpiNet.Ingest.Findings;

/// <summary>One row of <c>quality.csv</c>: a repair or a doubt.</summary>
/// <param name="Date">The day it concerns, if one.</param>
/// <param name="Region">A region's id, or a file's text that matched none.</param>
/// <param name="Measure">The measure it concerns, if one.</param>
/// <param name="Text">What was found.</param>
/// <param name="Action">What was done about it.</param>
internal sealed record Finding(DateOnly? Date, string Region, Measure? Measure, string Text, string Action);

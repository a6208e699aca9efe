namespace EpiNet.Ingest.Repair;

/// <summary>A warning about one region. Regions with the same alert are named in one sentence.</summary>
/// <param name="Opening">The words before the regions' names.</param>
/// <param name="Ending">The words after them.</param>
/// <param name="Degrades">As <see cref="Pipeline.Model.Warning.Degrades"/>.</param>
internal sealed record Alert(string Opening, string Ending, bool Degrades = false);

namespace EpiNet.Worker.Publishing;

/// <summary>Figures as the terminal and the report both say them.</summary>
internal static class Wording
{
    /// <summary>A cut smaller than this is not worth a person's attention; the files have it.</summary>
    private const double NoticeableCut = 0.005;

    public static bool IsCut(double factor) => factor <= 1 - NoticeableCut;

    public static string Cut(double factor) => IsCut(factor) ? $"cut {1 - factor:0%}" : "no cut";

    /// <summary>A sampled probability is never certain.</summary>
    public static string Chance(double probability) => probability < 0.01 ? "under 1%" : probability > 0.99 ? "over 99%" : $"{probability:0%}";
}

namespace EpiNet.Worker.Writing;

/// <summary>Five trends in the US CDC's words, told apart by the chance that R is above 1.</summary>
internal enum Trend
{
    Declining,
    LikelyDeclining,
    NotChanging,
    LikelyGrowing,
    Growing,
}

internal static class Trends
{
    private static readonly string[] Words =
    [
        "declining",
        "likely declining",
        "not changing",
        "likely growing",
        "growing",
    ];
    private static readonly string[] Signs = ["▼", "▽", "–", "△", "▲"];

    public static Trend Of(double chanceGrowing) =>
        chanceGrowing switch
        {
            > 0.9 => Trend.Growing,
            > 0.75 => Trend.LikelyGrowing,
            >= 0.25 => Trend.NotChanging,
            >= 0.1 => Trend.LikelyDeclining,
            _ => Trend.Declining,
        };

    public static string Word(this Trend trend) => Words[(int)trend];

    public static string Sign(this Trend trend) => Signs[(int)trend];

    public static string Signed(this Trend trend) => $"{trend.Sign()} {trend.Word()}";
}

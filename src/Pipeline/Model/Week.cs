namespace EpiNet.Pipeline.Model;

/// <summary>The week, as the rhythm of reporting and the unit of forecasts.</summary>
internal static class Week
{
    public const int Days = 7;
}

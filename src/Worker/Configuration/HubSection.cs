using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Configuration;

/// <summary>How a forecast hub names what EpiNet forecasts.</summary>
/// <param name="Target">Its name for the weekly count.</param>
/// <param name="TotalLocation">Its name for all regions together. Null if it takes no total.</param>
/// <param name="ReferenceDaysAfter">From the last day of data to its reference date.</param>
/// <param name="FirstHorizon">Its number for the first week after the data.</param>
internal sealed record HubSettings(string Target, string? TotalLocation, int ReferenceDaysAfter, int FirstHorizon);

/// <summary>The key <c>hub</c>.</summary>
internal static class HubSection
{
    public static HubSettings? Read(Setting? setting) =>
        setting?.Section("target", "total_location", "reference_days_after", "first_horizon") is { } section
            ? new HubSettings(
                section.Required("target").Text(),
                section["total_location"]?.Text(),
                section["reference_days_after"]?.Whole(0, Week.Days * CaseForecast.Weeks) ?? 0,
                section["first_horizon"]?.Whole(-CaseForecast.Weeks, CaseForecast.Weeks) ?? 1
            )
            : null;
}

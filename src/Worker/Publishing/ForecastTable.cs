using EpiNet.Pipeline.Forecasting;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Running;

namespace EpiNet.Worker.Publishing;

/// <summary><c>forecast.csv</c>, in the hubverse format.</summary>
internal static class ForecastTable
{
    public static void Write(Advice advice, string folder) => Write([advice.Result.Forecast], advice.Result.Regions, folder);

    public static void Write(IEnumerable<CaseForecast> forecasts, IReadOnlyList<Region> regions, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "forecast.csv"), "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value");
        foreach (var forecast in forecasts)
        {
            foreach (var (location, weeks) in regions.Select(region => region.Id).Zip(forecast.Regions).Append(("all", forecast.Total)))
            {
                for (var horizon = 1; horizon <= weeks.Length; horizon++)
                {
                    foreach (var (level, value) in CaseForecast.Levels.Zip(weeks[horizon - 1]))
                    {
                        csv.Add(forecast.Origin).Add("wk inc case").Add(horizon).Add(forecast.Origin.AddDays(7 * horizon)).Add(location)
                            .Add("quantile").Add(level).Add(Math.Round(value, 2)).End();
                    }
                }
            }
        }
    }
}

using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary><c>forecast.csv</c>, in the hubverse format.</summary>
internal static class ForecastTable
{
    public static void Write(Advice advice, string folder) =>
        Write([advice.Result.Forecast], advice.Result.Regions, folder);

    public static void Write(IEnumerable<CaseForecast> forecasts, IReadOnlyList<Region> regions, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "forecast.csv"),
            "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value"
        );
        foreach (var (target, quantiles) in forecasts.SelectMany(QuantileForecast.In))
        {
            var location = target.Region is { } region ? regions[region].Id : "all";
            foreach (var (probability, value) in Quantiles.Probabilities.Zip(quantiles))
            {
                csv.Add(target.Origin)
                    .Add("wk inc case")
                    .Add(target.Horizon)
                    .Add(target.End)
                    .Add(location)
                    .Add("quantile")
                    .Add(probability)
                    .Add(Math.Round(value, 2))
                    .End();
            }
        }
    }
}

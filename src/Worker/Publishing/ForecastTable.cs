using EpiNet.Pipeline.Forecasting;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary><c>forecast.csv</c> in the hubverse format, and <c>hub.csv</c>: the same in one hub's own terms.</summary>
internal static class ForecastTable
{
    public const string FileName = "forecast.csv";

    /// <summary>Enough for one case in a billion people, as a share.</summary>
    private const int RateDecimals = 9;

    private static readonly HubSettings Own = new(TargetNames.Cases, "all", ReferenceDaysAfter: 0, FirstHorizon: 1);

    public static void Write(Advice advice, string folder) =>
        Write([advice.Result.Forecast], advice.Result.Regions, advice.Jurisdiction, folder);

    public static void Write(
        IReadOnlyList<CaseForecast> forecasts,
        IReadOnlyList<Region> regions,
        Jurisdiction jurisdiction,
        string folder
    )
    {
        WriteAs(Own with { Per = jurisdiction.SharePer }, forecasts, regions, Path.Combine(folder, FileName));
        if (jurisdiction.Hub is { } hub)
        {
            WriteAs(hub, forecasts, regions, Path.Combine(folder, "hub.csv"));
        }
    }

    private static void WriteAs(
        HubSettings hub,
        IEnumerable<CaseForecast> forecasts,
        IReadOnlyList<Region> regions,
        string path
    )
    {
        using var csv = new CsvFile(
            path,
            $"{hub.DateColumn},target,horizon,target_end_date,location,output_type,output_type_id,value"
        );
        foreach (var (target, quantiles) in forecasts.SelectMany(QuantileForecast.In))
        {
            if ((target.Region is { } region ? regions[region].Id : hub.TotalLocation) is not { } location)
            {
                continue;
            }

            var unit = hub.Unit(regions, target.Region);
            for (var k = 0; k < quantiles.Count; k++)
            {
                csv.Add(target.Origin.AddDays(hub.ReferenceDaysAfter))
                    .Add(hub.Target)
                    .Add(hub.FirstHorizon + target.Horizon - 1)
                    .Add(target.End)
                    .Add(location)
                    .Add("quantile")
                    .Add(Quantiles.Probabilities[k])
                    .Add(Math.Round(quantiles[k] / unit, RateDecimals))
                    .End();
            }
        }
    }
}

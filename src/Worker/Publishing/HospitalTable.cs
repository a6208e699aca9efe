using EpiNet.Pipeline.Hospitals;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary><c>hospital.csv</c>, in the hubverse format. It has only the targets that the feed gives.</summary>
internal static class HospitalTable
{
    public static void Write(Advice advice, string folder) =>
        Write(advice.Result.Hospitals is { } outlook ? [outlook] : [], advice.Result.Regions, folder);

    public static void Write(IEnumerable<HospitalOutlook> outlooks, IReadOnlyList<Region> regions, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "hospital.csv"),
            "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value"
        );
        foreach (var (name, forecast) in outlooks.SelectMany(outlook => outlook.Targets()))
        {
            foreach (
                var (target, quantiles) in QuantileForecast
                    .In(forecast.Forecast)
                    .Where(one => !double.IsNaN(one.Quantiles.Median))
            )
            {
                var location = target.Region is { } region ? regions[region].Id : "all";
                foreach (var (probability, value) in Quantiles.Probabilities.Zip(quantiles))
                {
                    csv.Add(target.Origin)
                        .Add(name)
                        .Add(target.Horizon)
                        .Add(target.End)
                        .Add(location)
                        .Add("quantile")
                        .Add(probability)
                        .Add(value)
                        .End();
                }
            }
        }
    }
}

using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary><c>nowcast.csv</c>. It has no rows for a feed that needs no correction.</summary>
internal static class NowcastTable
{
    public static void Write(Advice advice, string folder) =>
        Write(advice.Result.Nowcast is { } nowcast ? [nowcast] : [], advice.Result.Regions, folder);

    public static void Write(IEnumerable<Nowcast> nowcasts, IReadOnlyList<Region> regions, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "nowcast.csv"),
            "reference_date,target_end_date,location,reported,output_type,output_type_id,value"
        );
        var weeks =
            from nowcast in nowcasts
            from place in nowcast.Places
            from week in nowcast.For(place)
            select (nowcast.Origin, place is { } region ? regions[region].Id : "all", week);
        foreach (var (origin, location, week) in weeks)
        {
            foreach (var (probability, value) in Quantiles.Probabilities.Zip(week.Final))
            {
                csv.Add(origin)
                    .Add(week.End)
                    .Add(location)
                    .Add(Math.Round(week.Reported, 2))
                    .Add("quantile")
                    .Add(probability)
                    .Add(Math.Round(value, 2))
                    .End();
            }
        }
    }
}

using CsvHelper;
using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Advising;

/// <summary>
/// The <c>regions.csv</c> that was published for an earlier date. It is stored with a cycle's other inputs.
/// </summary>
internal sealed record EarlierAdviceFile(DateOnly AsOf, byte[] RegionsCsv)
{
    public const string FileName = "regions.csv";

    public EarlierAdvice Read(IReadOnlyList<Region> regions)
    {
        using var csv = CsvReader.Create(RegionsCsv, new CsvReaderOptions { Separator = ',' });
        var standings = new Dictionary<string, AdvisedMeasure>();
        while (csv.Read())
        {
            var since =
                csv.TryGetFieldIndex("factor_since", out var column) && !csv.IsEmpty(column)
                    ? csv.Parse<DateOnly>(column)
                    : AsOf.AddDays(1);
            standings[CsvFile.Unescaped(csv.GetString("region"))] = new AdvisedMeasure(
                csv.Parse<double>("contact_factor"),
                since,
                csv.Parse<double>("reproduction_number")
            );
        }

        return new EarlierAdvice(
            AsOf,
            [.. regions.Select(region => standings.GetValueOrDefault(CsvFile.Unescaped(region.Id)))]
        );
    }
}

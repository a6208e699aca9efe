using CsvHelper;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Status;

internal sealed record RegionFigure(string Id, double Reproduction, double ContactFactor);

/// <summary>
/// What <c>regions.csv</c> says of the regions that have series of their own, and how many have none.
/// </summary>
internal sealed record RegionFigures(IReadOnlyList<RegionFigure> Shown, int Omitted)
{
    public const string FileName = "regions.csv";

    public static RegionFigures None { get; } = new([], 0);

    /// <summary>Takes the most populous, and not the worst, so that the same series exist from day to day.</summary>
    public static RegionFigures Read(byte[] regionsCsv, int most)
    {
        using var csv = CsvReader.Create(regionsCsv, new CsvReaderOptions { Separator = ',' });
        var regions = new List<(double Population, RegionFigure Figure)>();
        while (csv.Read())
        {
            regions.Add(
                (
                    Number("population"),
                    new RegionFigure(
                        CsvFile.Unescaped(csv.GetString("region")),
                        Number("reproduction_number"),
                        Number("contact_factor")
                    )
                )
            );
        }

        return new RegionFigures(
            [.. regions.OrderByDescending(region => region.Population).Take(most).Select(region => region.Figure)],
            Math.Max(0, regions.Count - most)
        );

        double Number(string column) => csv.GetString(column) == "" ? double.NaN : csv.Parse<double>(column);
    }
}

using EpiNet.Ingest.Settings;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Ingest.SideTables;

/// <summary><c>region,ever_infected</c>. The region <c>all</c> is the total.</summary>
internal static class SurveyFile
{
    public static Survey Read(
        IReadOnlyList<SourceFile> files,
        SurveySettings survey,
        RegionIndex regions,
        UnknownRegions unknown
    )
    {
        var total = regions.Regions.Count;
        var shares = Series.Unknown(total + 1);
        foreach (var file in files)
        {
            using var table = new Table(file, survey.Source.Format, "region", "ever_infected");
            var region = table.Require("region");
            var share = table.Require("ever_infected");
            while (table.Next())
            {
                var row = table.Text(region).Equals("all", StringComparison.OrdinalIgnoreCase)
                    ? total
                    : regions.Find(table, region)?.Region;
                if (row is not { } i)
                {
                    unknown.Add(table, region, survey.Date);
                }
                else if (table.Number(share) is not null)
                {
                    var value = table.Number(
                        share,
                        value => value is >= 0 and < 1,
                        "a share from 0 to below 1 (2.5% is 0.025)"
                    );
                    shares[i] =
                        double.IsNaN(shares[i]) || shares[i] == value
                            ? value
                            : throw table.Fault(share, $"conflicts with an earlier {shares[i]}");
                }
            }
        }

        return shares.Any(double.IsFinite)
            ? new Survey(survey.Date, shares[..total], double.IsNaN(shares[total]) ? null : shares[total])
            : throw new UnusableDataException(
                $"{files[0].Name}: gives no share for any configured region, nor for 'all'."
            );
    }
}

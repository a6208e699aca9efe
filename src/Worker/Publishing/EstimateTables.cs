using EpiNet.Pipeline.Estimation;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Backtesting;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary><c>reproduction.csv</c> and <c>levels.csv</c>.</summary>
internal static class EstimateTables
{
    public static void Reproduction(Advice advice, string folder)
    {
        using var csv = ReproductionFile(folder);
        var result = advice.Result;
        foreach (var (day, regions, overall) in ReproductionHistory.Of(result.Estimate))
        {
            foreach (var (region, estimate) in result.Regions.Zip(regions))
            {
                csv.Add(day.Date).Add(region.Id).AddRounded(estimate.Median).Add(estimate.Interval).End();
            }

            csv.Add(day.Date).Add("all").AddRounded(overall.Median).Add(overall.Interval).End();
        }
    }

    /// <summary>Each origin's R as it would have been published then.</summary>
    public static void Reproduction(Backtest backtest, string folder)
    {
        using var csv = ReproductionFile(folder);
        foreach (var (origin, region, estimate, _) in backtest.Reproduction)
        {
            csv.Add(origin).Add(backtest.Regions[region].Id).AddRounded(estimate.Median).Add(estimate.Interval).End();
        }
    }

    /// <summary>A tier's realised factor is empty until reports show any measure.</summary>
    public static void Tiers(Advice advice, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "levels.csv"),
            "level,declared_factor,realised_factor,realised_low,realised_high"
        );
        foreach (var tier in advice.Result.Inputs.Policy.Tiers)
        {
            var effect = advice.Result.Estimate.EffectOf(tier.Factor);
            csv.Add(tier.Name).Add(tier.Factor).Add(effect?.Realised).Add(effect?.Interval).End();
        }
    }

    private static CsvFile ReproductionFile(string folder) =>
        new(
            Path.Combine(folder, "reproduction.csv"),
            "date,region,reproduction_number,reproduction_low,reproduction_high"
        );
}

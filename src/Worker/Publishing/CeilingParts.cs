using EpiNet.Pipeline;
using EpiNet.Pipeline.Hospitals;
using EpiNet.Pipeline.Options;
using EpiNet.Pipeline.Planning.Ceilings;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Publishing;

/// <summary>The ceiling inside <c>recommendation.json</c>.</summary>
/// <param name="Measure">What it is on.</param>
/// <param name="WatchedUntil">The last day that the chances cover.</param>
/// <param name="Confidence">The policy's.</param>
/// <param name="ChanceSoon">The highest regional chance of being above it within four weeks, without a change.</param>
/// <param name="HighestShare">The highest of today's regional values, over its ceiling.</param>
/// <param name="Above">The regions that are above it today.</param>
/// <param name="LikelySoon">The others that are more likely than not to be within four weeks, without a change.</param>
internal sealed record PublishedCeiling(
    string Measure,
    DateOnly WatchedUntil,
    double Confidence,
    double? ChanceSoon,
    double? HighestShare,
    IReadOnlyList<string> Above,
    IReadOnlyList<string> LikelySoon
)
{
    public static PublishedCeiling? Of(CycleResult result)
    {
        if (result.Ceiling is not { } outlook)
        {
            return null;
        }

        var above = outlook.With(CeilingStatus.Above).ToList();
        var likely = Enumerable.Range(0, outlook.Regions.Count).Where(i => outlook.Regions[i].ChanceSoon > 0.5);
        return new PublishedCeiling(
            Choice.Name(outlook.Ceiling.Measure),
            outlook.LastDay,
            result.Inputs.Policy.Confidence,
            PlanTables.Rounded(outlook.Regions.Max(region => region.ChanceSoon)),
            outlook.Regions.Where(region => region.Height > 0).Max(region => region.Today / region.Height),
            [.. above.Select(i => result.Regions[i].Id)],
            [.. likely.Except(above).Select(i => result.Regions[i].Id)]
        );
    }
}

internal sealed record PublishedOption(
    string Name,
    double Cost,
    double Infections,
    double? Admissions,
    double? PeakOccupancy,
    double? ChanceOverCeiling,
    double? ChanceAnyOver,
    double? RegionsOver
)
{
    public static PublishedOption Of(Option option) =>
        new(
            option.Name,
            option.Cost,
            option.Infections,
            option.Admissions,
            option.PeakOccupancy,
            PlanTables.Rounded(option.ChanceOverCeiling),
            PlanTables.Rounded(option.ChanceAnyOver),
            PlanTables.Rounded(option.RegionsOver)
        );
}

/// <summary>The link to one hospital measure, with today's total and the median two weeks ahead.</summary>
internal sealed record PublishedLink(string Target, int DelayDays, double? StayDays, double? Today, double? InTwoWeeks)
{
    public static PublishedLink Of((string Name, HospitalForecast Forecast) target)
    {
        var (forecast, _, today, response) = target.Forecast;
        var ahead = forecast.Total(week: 2).Median;
        return new PublishedLink(
            target.Name,
            response.Delay.MeanDays,
            response.WindowDays == 1 ? response.StayDays : null,
            today.Contains(null) ? null : today.Sum(),
            double.IsNaN(ahead) ? null : ahead
        );
    }
}

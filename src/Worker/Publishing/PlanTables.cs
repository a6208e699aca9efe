using EpiNet.Pipeline.Planning.Menus;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary>
/// <c>measures.csv</c>, <c>schedule.csv</c>, <c>actions.csv</c>, <c>options.csv</c>, <c>links.csv</c> and <c>cost_curve.csv</c>.
/// </summary>
internal static class PlanTables
{
    public const string MeasuresFileName = "measures.csv";
    public const string LinksFileName = "links.csv";

    public static void Measures(Advice advice, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, MeasuresFileName),
            "date,from,to,factor,recovery_rate,realised_factor"
        );
        var result = advice.Result;
        var plan = advice.Result.Plan;
        var links = advice.Data.Network.Links;
        if (!result.Inputs.Policy.Advises)
        {
            return;
        }

        // A factor within a region has every digit, as it has in regions.csv.
        for (var i = 0; i < links.RegionCount; i++)
        {
            var self = links.Self(i);
            Start(self).Add(plan.Factors[self]).Add(plan.Rates.Recovery[i]).Add(plan.RealisedFactors[self]).End();
        }

        foreach (var link in links.Between())
        {
            Start(link)
                .Add(plan.Factors[link], Digits.OfRate)
                .Add(plan.Rates.Recovery[links.To[link]])
                .Add(plan.RealisedFactors[link], Digits.OfRate)
                .End();
        }

        CsvFile Start(int link) =>
            csv.Add(plan.Situation.FirstDay)
                .Add(result.Regions[links.From[link]].Id)
                .Add(result.Regions[links.To[link]].Id);
    }

    /// <summary>Empty unless the goal is a ceiling.</summary>
    public static void Schedule(Advice advice, string folder)
    {
        using var csv = new CsvFile(Path.Combine(folder, "schedule.csv"), "date,region,factor,level");
        var links = advice.Data.Network.Links;
        foreach (var week in advice.Result.Plan.Schedule?.Weeks ?? [])
        {
            foreach (var (i, region) in advice.Result.Regions.Index())
            {
                csv.Add(week.FirstDay).Add(region.Id).Add(week.Factors[links.Self(i)]).Add(week.Tiers[i]?.Name).End();
            }
        }
    }

    /// <summary>Empty without a menu.</summary>
    public static void Actions(Advice advice, string folder)
    {
        using var csv = new CsvFile(Path.Combine(folder, "actions.csv"), "date,region,measure,change");
        var result = advice.Result;
        var changes = Enum.GetValues<Change>().ToDictionary(change => change, change => Choice.Name(change));
        foreach (var action in result.Plan.Menu?.Weeks.SelectMany((_, week) => result.Plan.Menu.Actions(week)) ?? [])
        {
            csv.Add(action.Date)
                .Add(result.Regions[action.Region].Id)
                .Add(result.Inputs.Policy.Menu[action.Measure].Name)
                .Add(changes[action.Change])
                .End();
        }
    }

    public static void Options(Advice advice, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "options.csv"),
            "option,cost,infections,admissions,peak_occupancy,chance_over_ceiling"
        );
        foreach (var option in advice.Result.Options)
        {
            csv.Add(option.Name)
                .Add(option.Cost)
                .Add(option.Infections)
                .Add(option.Admissions)
                .Add(option.PeakOccupancy)
                .Add(Rounded(option.ChanceOverCeiling))
                .End();
        }
    }

    /// <summary>A chance to four places, since it is known no better.</summary>
    public static double? Rounded(double? chance) => chance is { } value ? Math.Round(value, 4) : null;

    public static void CostCurve(Advice advice, string folder)
    {
        using var csv = new CsvFile(Path.Combine(folder, "cost_curve.csv"), "max_growth,cost,unreachable_regions");
        foreach (var point in advice.Result.Assessment.CostCurve)
        {
            csv.Add(point.MaxGrowth).Add(point.Cost).Add(point.Unreachable).End();
        }
    }

    /// <summary>The ranked links come first.</summary>
    public static void Links(Advice advice, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, LinksFileName),
            "from,to,rate,factor,removal_rank,reproduction_after,infections_averted"
        );
        var result = advice.Result;
        var links = advice.Data.Network.Links;
        var ranked = result.Plan.Ranking.Removed;
        var isRanked = ranked.Select(removed => removed.Link).ToHashSet();
        foreach (var (rank, removed) in ranked.Index())
        {
            AddRow(removed.Link, rank + 1, removed.ReproductionAfter);
        }

        foreach (var link in links.Between().Where(link => !isRanked.Contains(link)))
        {
            AddRow(link, rank: null, reproductionAfter: null);
        }

        void AddRow(int link, int? rank, double? reproductionAfter)
        {
            csv.Add(result.Regions[links.From[link]].Id)
                .Add(result.Regions[links.To[link]].Id)
                .Add(result.Estimate.Unrestricted.Contact[link], Digits.OfRate)
                .Add(result.Plan.Factors[link], Digits.OfRate)
                .Add(rank)
                .Add(reproductionAfter)
                .Add(result.InfectionsAverted[link], new Digits(Significant: 4))
                .End();
        }
    }
}

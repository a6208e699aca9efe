using System.Text.RegularExpressions;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Tests.Simulating;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Tests.Ceilings;

/// <summary>
/// The goal <c>ceiling</c>, as its files show it. North has about 200 beds in use, and grows fastest.
/// </summary>
public sealed class CeilingTests : IDisposable
{
    private const string MostBeds = "ceiling: {measure: occupancy, share_of_capacity: 0.6}";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(MostBeds)]
    [InlineData("ceiling: {measure: admissions, per_100k: 70}")]
    [InlineData("ceiling: {measure: cases, per_100k: 700}")]
    public async Task The_plan_keeps_the_ceiling_for_less_than_holding_growth_costs(string ceiling)
    {
        var files = await PlanAsync(ceiling);

        var options = files.Table("options.csv").ToDictionary(row => row["option"]);
        Assert.True(files.Recommendation.GetProperty("goal_met").GetBoolean());
        Assert.Equal("optimal", files.Recommendation.GetProperty("solver").GetProperty("status").GetString());
        Assert.Equal(0.1, options["plan"].Number("chance_over_ceiling"), 0.005);
        Assert.InRange(options["no-change"].Number("chance_over_ceiling"), 0.5, 1);
        Assert.InRange(options["plan"].Number("cost"), 0.01, options["hold-growth"].Number("cost"));
        Assert.InRange(
            options["plan"].Number("infections"),
            options["hold-growth"].Number("infections"),
            options["no-change"].Number("infections")
        );
        Assert.All(files.Table("regions.csv"), row => Assert.Equal("under", row["ceiling_status"]));
    }

    [Fact]
    public async Task The_first_week_of_the_schedule_is_the_advice()
    {
        var files = await PlanAsync($"{MostBeds}, horizon_weeks: 5");

        var weeks = files.Table("schedule.csv").GroupBy(row => row["date"]).ToList();
        Assert.Equal(
            ["2021-02-10", "2021-02-17", "2021-02-24", "2021-03-03", "2021-03-10"],
            weeks.Select(week => week.Key)
        );
        Assert.Equal(
            files
                .Table("measures.csv")
                .Where(row => row["from"] == row["to"])
                .Select(row => (row["to"], row["factor"])),
            weeks[0].Select(row => (row["region"], row["factor"]))
        );
    }

    [Fact]
    public async Task A_proposal_is_run_like_the_other_options()
    {
        var tiers = $"{MostBeds}, {Scenarios.FourTiers}";
        var schedule = (await PlanAsync(tiers)).Table("schedule.csv");
        scratch.Write(
            "same.csv",
            "date,region,level\n"
                + string.Concat(schedule.Select(row => $"{row["date"]},{row["region"]},{row["level"]}\n"))
        );
        scratch.Write("half.csv", "date,from,to,factor\n2021-02-17,North,North,0.5\n");

        var files = await PlanAsync(
            $"{tiers}, compare: [{{name: same, source: same.csv}}, {{name: half, source: half.csv}}]"
        );

        var options = files.Table("options.csv");
        Assert.Equal(["no-change", "plan", "hold-growth", "same", "half"], options.Select(row => row["option"]));
        Assert.Equal(options[1].Cells.Values.Skip(1), options[3].Cells.Values.Skip(1));

        // Seven weeks, for 2 in 7 of the people, nearly all of whose contacts are at home.
        Near.Relative(49 * (2.0 / 7) * ((1 / 0.5) - 1) / ((1 / 0.3) - 1), options[4].Number("cost"), 0.01);
    }

    [Theory]
    [InlineData(Scenarios.FourTiers)]
    [InlineData("hold_days: 14")]
    public async Task No_measure_is_eased_in_the_week_after_it_changed(string rules)
    {
        var files = await PlanAsync($"ceiling: {{per_100k: 45}}, {rules}");

        var regions = files
            .Table("schedule.csv")
            .GroupBy(row => row["region"], row => row.Number("factor"))
            .Select(weeks => weeks.Prepend(1).ToList())
            .ToList();
        var easings = regions
            .SelectMany(weeks => weeks.Zip(weeks.Skip(1), weeks.Skip(2)))
            .Where(three => three.Third > three.Second)
            .ToList();
        Assert.NotEmpty(easings);
        Assert.All(easings, three => Assert.Equal(three.First, three.Second, 0.005));
    }

    [Fact]
    public async Task A_region_above_the_ceiling_gets_its_floor_and_loosens_no_other()
    {
        var files = await PlanAsync(MostBeds, row => row.Replace(",1500", ",200", StringComparison.Ordinal));

        var regions = files.Table("regions.csv");
        Assert.Equal(["above", "under", "under"], regions.Select(row => row["ceiling_status"]));
        Assert.Equal(0.3, regions[0].Number("contact_factor"));
        Assert.All(regions.Skip(1), row => Assert.InRange(row.Number("chance_over_ceiling"), 0, 0.105));
        Assert.False(files.Recommendation.GetProperty("goal_met").GetBoolean());
        Assert.Contains("already passed in North", files.Recommendation.GetProperty("warnings").ToString());
    }

    [Theory]
    [InlineData("2021-04-10")]
    [InlineData("2021-08-01")]
    public async Task A_date_to_be_under_by_gives_a_gentler_way_down(string date)
    {
        var files = await PlanAsync($"ceiling: {{share_of_capacity: 0.6, by: {date}}}", row =>
            row.Replace(",1500", ",200", StringComparison.Ordinal)
        );

        var north = files.Table("regions.csv")[0];
        Assert.InRange(north.Number("contact_factor"), 0.35, 1 / north.Number("reproduction_number"));
        Assert.Equal(0.1, north.Number("chance_over_ceiling"), 0.01);
        Assert.True(files.Recommendation.GetProperty("goal_met").GetBoolean());
    }

    [Fact]
    public async Task A_ceiling_that_the_floors_put_out_of_reach_is_said_to_be()
    {
        var files = await PlanAsync($"{MostBeds}, regions: [{{region: North, contact_floor: 0.97}}]");

        var north = files.Table("regions.csv")[0];
        Assert.Equal("will-pass", north["ceiling_status"]);
        Assert.Equal(0.97, north.Number("contact_factor"));
        Assert.Equal(
            "North",
            Assert.Single(files.Recommendation.GetProperty("unreachable_regions").EnumerateArray()).GetString()
        );
    }

    [Theory]
    [InlineData(",1500$", ",", "no-capacity", "degraded")]
    [InlineData(",1500$", ",0", "no-beds", "ok")]
    [InlineData(@",\d+,1500$", ",,1500", "no-data", "degraded")]
    public async Task A_region_without_a_usable_ceiling_holds_its_growth(
        string cells,
        string replacement,
        string status,
        string cycle
    )
    {
        var files = await PlanAsync(MostBeds, row => Regex.Replace(row, cells, replacement));

        var north = files.Table("regions.csv")[0];
        Assert.Equal(status, north["ceiling_status"]);
        Assert.Equal("", north["chance_over_ceiling"]);
        Assert.Equal(0.95, north.Number("contact_factor") * north.Number("reproduction_number"), 0.005);
        Assert.Equal(cycle, files.Recommendation.GetProperty("status").GetString());
    }

    [Fact]
    public async Task A_village_without_cases_is_not_closed_for_a_ceiling_of_under_one_case()
    {
        var config = SmallOutbreak.Write(
            scratch,
            more: "policy: {goal: ceiling, ceiling: {measure: cases, per_100k: 700}}"
        );
        var quiet = Enumerable.Range(0, 40).Select(day => $"{SmallOutbreak.FirstDay.AddDays(day):O},Village,,0\n");
        scratch.Write("regions.csv", SmallOutbreak.Regions + "Village,90\n");
        scratch.Write("feed.csv", SmallOutbreak.Feed(40) + string.Concat(quiet));

        var regions = (await Cycles.ComputeAsync(config)).WriteTo(scratch).Table("regions.csv");

        Assert.Equal(1, regions.Single(row => row["region"] == "Village").Number("contact_factor"));
    }

    [Fact]
    public async Task Empty_hospitals_need_no_measures_yet()
    {
        var files = await PlanAsync(MostBeds, row => Regex.Replace(row, @",\d+,\d+,(\d+)$", ",0,0,$1"));

        Assert.All(files.Table("regions.csv"), row => Assert.Equal(1, row.Number("contact_factor")));
        Assert.All(files.Table("hospital.csv").Where(row => row["output_type_id"] == "0.5"), row =>
            Assert.InRange(row.Number("value"), 0, 3)
        );
    }

    [Theory]
    [InlineData("per_100k: 50000", 1, 1)]
    [InlineData("per_100k: 500", 0.3, 0.9)]
    public async Task The_trigger_leaves_a_region_alone_unless_its_ceiling_is_at_risk(
        string height,
        double least,
        double most
    )
    {
        var files = await PlanAsync(
            $"ceiling: {{measure: cases, {height}}}, trigger_incidence: 1000, infection_price: 100"
        );

        Assert.InRange(files.Table("regions.csv")[0].Number("contact_factor"), least, most);
    }

    [Fact]
    public async Task A_closed_link_stays_closed_and_a_travel_floor_holds()
    {
        var files = await PlanAsync($"ceiling: {{per_100k: 40}}, min_link_gain: 0, link_budget: 1, travel_floor: 0.95");

        var travel = files.Table("links.csv").Select(row => row.Number("factor")).ToList();
        Assert.Equal(0, travel[0]);
        Assert.Equal(0.95, travel.Skip(1).Min());
    }

    [Fact]
    public async Task Under_another_goal_the_ceiling_is_only_watched()
    {
        var files = (
            await Cycles.ComputeAsync(SmallHospitals.Write(scratch, $"policy: {{goal: monitor, {MostBeds}}}"))
        ).WriteTo(scratch);

        Assert.Empty(files.Table("schedule.csv"));
        Assert.Equal("no-change", Assert.Single(files.Table("options.csv"))["option"]);
        Assert.InRange(files.Table("regions.csv")[0].Number("chance_over_ceiling"), 0.5, 1);
        Assert.Contains("expected to be passed in North", files.Recommendation.GetProperty("warnings").ToString());
    }

    [Fact]
    public async Task The_trade_is_one_sentence_with_both_sides()
    {
        var advice = await Cycles.ComputeAsync(SmallHospitals.Write(scratch, $"policy: {{goal: ceiling, {MostBeds}}}"));

        var options = advice.WriteTo(scratch).Table("options.csv");
        string More(string column) => Wording.About(options[1].Number(column) - options[2].Number(column));
        Assert.Equal(
            $"Over the next 8 weeks, the plan saves {1 - (options[1].Number("cost") / options[2].Number("cost")):0%} of the cost of holding growth, "
                + $"and brings about {More("infections")} more infections and about {More("admissions")} more admissions.",
            Wording.Trade(advice.Result)
        );
    }

    [Theory]
    [InlineData("goal: ceiling", "policy.goal: ceiling needs its height")]
    [InlineData("ceiling: {measure: cases}", "needs one of 'per_100k' and 'share_of_capacity'")]
    [InlineData("ceiling: {measure: cases, share_of_capacity: 0.3}", "goes with 'measure: occupancy'")]
    [InlineData("ceiling: {share_of_capacity: 30}", "such as 0.3")]
    [InlineData("ceiling: {per_100k: 30}", "line 5: policy.ceiling: needs occupancy, which no feed gives")]
    [InlineData("infection_price: 3", "has no effect unless the goal is ceiling")]
    [InlineData("compare: [{name: Plan, source: a.csv}]", "'Plan' is the name of another option")]
    public void A_policy_that_cannot_work_is_refused_with_its_cause(string policy, string cause)
    {
        var config = SmallOutbreak.Write(scratch, more: $"policy: {{{policy}}}");

        Assert.Contains(cause, Assert.Throws<UsageException>(() => ConfigurationFile.Load(config)).Message);
    }

    public void Dispose() => scratch.Dispose();

    private async Task<PublishedFolder> PlanAsync(string policy, Func<string, string>? edit = null)
    {
        var config = SmallHospitals.Write(scratch, $"policy: {{goal: ceiling, {policy}}}", edit: edit);
        return (await Cycles.ComputeAsync(config)).WriteTo(scratch);
    }
}

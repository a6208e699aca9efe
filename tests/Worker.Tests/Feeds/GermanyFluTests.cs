using System.Globalization;
using EpiNet.Pipeline;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Commands;

namespace EpiNet.Worker.Tests.Feeds;

/// <summary>A real weekly feed by age, against sums taken from its lines.</summary>
public sealed class GermanyFluTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static string Config => Checkout.RealData("germany-flu/epinet.yaml");

    private static string Feed => Checkout.RealData("germany-flu/feed.tsv");

    [SkippableFact]
    public async Task Every_week_of_two_seasons_runs_and_keeps_its_total()
    {
        var (jurisdiction, files) = await Cycles.FetchAsync(Config);
        using var _ = files;
        var intake = new Ingest.Intake(jurisdiction.Ingest, files, through: null);
        var rows = Rows().ToLookup(row => row.Region);
        for (var end = new DateOnly(2023, 10, 8); end < new DateOnly(2025, 10, 1); end = end.AddDays(7))
        {
            var data = intake.AsOf(end);
            Assert.Equal((Period.Week, end), (data.Observations.Period, data.Observations.LastDay));
            foreach (var (region, counts) in intake.Regions.Zip(data.Observations.Regions))
            {
                var published = rows[region.Id].Where(row => row.End <= end).Sum(row => row.Cases);
                Assert.Equal(published, counts.EarlierConfirmed + counts.Confirmed.Where(double.IsFinite).Sum(), 1e-6);
            }

            var estimate = Cycle.Estimate(jurisdiction.Inputs(data));
            Assert.All(Enumerable.Range(0, 16), region => Assert.InRange(estimate.Reproduction(region).Median, 0.2, 3));
        }
    }

    [SkippableFact]
    public async Task Init_needs_no_edit()
    {
        var starter = await InitCommand.WriteAsync(Feed, Checkout.RealData("germany/regions.csv"), default);
        var advice = await Cycles.ComputeAsync(scratch.Write("starter.yaml", starter), new DateOnly(2025, 2, 2));
        var week = Rows().Where(row => row.End == advice.Result.AsOf).ToDictionary(row => row.Region, row => row.Cases);
        Assert.False(advice.Degraded);
        Assert.All(advice.Result.Regions.Zip(advice.Data.Observations.Regions), pair =>
            Assert.Equal(week[pair.First.Id], pair.Second.Confirmed[^7..].Sum(), 1e-6)
        );
    }

    public void Dispose() => scratch.Dispose();

    private static IEnumerable<(string Region, DateOnly End, double Cases)> Rows() =>
        File.ReadLines(Feed)
            .Select(line => line.Split('\t'))
            .Where(cells => cells[3] == "00+")
            .Select(cells => (cells[1], Sunday(cells[0]), (double)Whole(cells[4])));

    private static DateOnly Sunday(string week) =>
        DateOnly.FromDateTime(ISOWeek.ToDateTime(Whole(week[..4]), Whole(week[6..]), DayOfWeek.Sunday));

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);
}

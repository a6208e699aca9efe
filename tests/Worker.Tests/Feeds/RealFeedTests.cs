using System.Globalization;
using EpiNet.Ingest;
using EpiNet.Pipeline;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Tests.Feeds;

/// <summary>Real feeds, against totals taken from their files by a plain CSV reader.</summary>
public sealed class RealFeedTests : IDisposable
{
    private readonly Scratch scratch = new();

    [SkippableTheory]
    [InlineData("italy", "feed.csv", "data", "denominazione_regione", "totale_casi")]
    [InlineData("italy", "feed-as-published-2020-03-15.csv", "data", "denominazione_regione", "totale_casi")]
    [InlineData("italy", "feed-as-published-2020-11-15.csv", "data", "denominazione_regione", "totale_casi")]
    [InlineData("us-states", "feed.csv", "date", "state", "positive")]
    [InlineData("us-states", "feed-as-published-2021-01-06.csv", "date", "state", "positive")]
    [InlineData("germany", "feed.csv", "date", "label", "confirmed")]
    [InlineData("canada", "cases_timeseries_prov.csv", null, "province", "cumulative_cases")]
    [InlineData("austria", "feed.csv", null, "Bundesland", "AnzahlFaelleSum")]
    [InlineData("us-counties", "confirmed.csv", null, "FIPS", "7/27/20")]
    public async Task Every_region_keeps_its_published_total(
        string folder,
        string feed,
        string? date,
        string region,
        string total
    )
    {
        var text = await File.ReadAllTextAsync(Checkout.RealData($"{folder}/{feed}"));
        var rows = PublishedFolder.ReadCsv(
            scratch.Write("plain.csv", folder == "austria" ? text.Replace(',', '.').Replace(';', ',') : text)
        );
        var published = rows.OrderBy(row => date is null ? "" : row[date], StringComparer.Ordinal)
            .GroupBy(row => Plain(row[region]))
            .ToDictionary(all => all.Key, all => all.Last());

        var data = (
            await IntakeAsync(folder, feed.StartsWith("feed", StringComparison.Ordinal) ? feed : "")
        ).Intake.AsOf(null);
        var findings = data.Findings.ToLookup(finding => finding.Region);
        foreach (var (place, counts) in data.Network.Regions.Zip(data.Observations.Regions))
        {
            Assert.DoesNotContain(counts.Confirmed, count => count < 0);
            Assert.True(
                counts.EarlierConfirmed == 0 || findings[place.Id].Any(finding => finding.Action.Contains("history")),
                place.Id
            );
            var difference =
                published[Plain(place.Id)].Number(total)
                - counts.EarlierConfirmed
                - counts.Confirmed.Where(double.IsFinite).Sum();
            Assert.True(Math.Abs(difference) < 1e-3, $"{place.Id} is off by {difference}");
        }

        static string Plain(string name) => name.Replace('-', ' ').Replace(".0", "").TrimStart('0');
    }

    [SkippableTheory]
    [InlineData("2020-12-15")]
    [InlineData("2021-01-13")]
    public async Task Faults_in_the_count_of_tests_do_not_jolt_R(string start)
    {
        var (jurisdiction, intake) = await IntakeAsync("italy", "feed.csv");
        var days = Enumerable
            .Range(0, 12)
            .Select(day => DateOnly.Parse(start, CultureInfo.InvariantCulture).AddDays(day))
            .Select(date => Cycle.Estimate(jurisdiction.Inputs(intake.AsOf(date))))
            .Select(estimate => Enumerable.Range(0, 21).Select(i => estimate.Reproduction(i).Median).ToList())
            .ToList();
        Assert.InRange(
            days.Zip(days.Skip(1), (before, after) => before.Zip(after, (a, b) => Math.Abs(a - b)).Max()).Max(),
            0,
            0.15
        );
    }

    [SkippableTheory]
    [InlineData("italy", "feed.csv")]
    [InlineData("us-states", "feed.csv")]
    [InlineData("germany", "feed.csv")]
    [InlineData("austria", "feed.csv")]
    public async Task A_starter_configuration_reads_the_same_as_the_written_one(string folder, string feed)
    {
        var starter = await Worker.Commands.InitCommand.WriteAsync(
            Checkout.RealData($"{folder}/{feed}"),
            null,
            default
        );
        var (jurisdiction, files) = await Cycles.FetchAsync(scratch.Write("starter.yaml", starter));
        using var _ = files;
        var guessed = new Intake(jurisdiction.Ingest, files, null).AsOf(null);
        var written = (await IntakeAsync(folder, feed)).Intake.AsOf(null);
        Assert.Equal(Counts(written), Counts(guessed));

        static double[] Counts(Dataset data) =>
            [
                .. data.Observations.Regions.SelectMany(counts =>
                    counts.Confirmed.Concat(counts.Tests).Concat(counts.Removed)
                ),
            ];
    }

    internal static async Task<Intake> IntakeAsync(string config)
    {
        var (jurisdiction, files) = await Cycles.FetchAsync(config);
        using (files)
        {
            return new Intake(jurisdiction.Ingest, files, through: null);
        }
    }

    public void Dispose() => scratch.Dispose();

    private async Task<(Jurisdiction Jurisdiction, Intake Intake)> IntakeAsync(string folder, string feed)
    {
        var config = Checkout.RealData($"{folder}/epinet.yaml");
        var text = (await File.ReadAllTextAsync(config))
            .Replace("feed.csv", feed)
            .Replace("source: ", $"source: {Path.GetDirectoryName(config)}/");
        var (jurisdiction, files) = await Cycles.FetchAsync(scratch.Write("epinet.yaml", text));
        using (files)
        {
            return (jurisdiction, new Intake(jurisdiction.Ingest, files, through: null));
        }
    }
}

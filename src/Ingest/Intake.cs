using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Repair;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest;

/// <summary>The data for one cycle, with what had to be done to them.</summary>
/// <param name="Network">The regions and their mixing.</param>
/// <param name="Observations">Repaired. Their last day is the last day of data.</param>
/// <param name="Applied">Null unless an applied source is configured.</param>
/// <param name="Findings">Every repair and doubt.</param>
/// <param name="Warnings">The findings that the reader of the advice must hear of.</param>
internal sealed record Dataset(
    Network Network, Observations Observations, AppliedMeasures? Applied, IReadOnlyList<Finding> Findings, IReadOnlyList<Warning> Warnings);

/// <summary>Sources that have been read but not yet repaired. Repairs depend on the as-of date, so one intake serves many dates.</summary>
internal sealed partial class Intake
{
    private readonly RegionIndex regions;
    private readonly Network network;
    private readonly AppliedMeasures? applied;
    private readonly Survey? survey;
    private readonly FeedData feeds;
    private readonly string feedNames;

    /// <param name="settings">How to read the files.</param>
    /// <param name="files">Their bytes.</param>
    /// <param name="through">Rows after this date are dropped unread.</param>
    /// <exception cref="UnusableDataException">A file cannot be understood.</exception>
    public Intake(IngestSettings settings, SourceSet files, DateOnly? through)
    {
        regions = RegionsFile.Read(files[settings.Regions], settings.IgnoreRegions);
        var trips = settings.Mobility is { } mobility ? MobilityFile.Read(files[mobility], regions) : null;
        network = MixingPrior.Build(regions.Regions, trips, settings.AwayShare);
        applied = settings.Applied is { } source ? new AppliedMeasures(network.Links, AppliedFile.Read(files[source], regions, through)) : null;
        survey = settings.Survey is { } taken ? SurveyFile.Read(files[taken.Source], regions, taken.Date) : null;

        var reader = new FeedReader(regions, through);
        foreach (var (feed, file) in settings.Feeds.SelectMany(feed => files[feed.Source].Select(file => (feed, file))))
        {
            reader.Read(feed, file);
        }

        (feeds, feedNames) = (reader.Data, Warning.Listing(settings.Feeds.Select(feed => feed.Source.Name)));
    }

    /// <summary>The data as they stood on a date, or all of them. Safe to call from several threads.</summary>
    /// <exception cref="UnusableDataException">There are no cases by then.</exception>
    public Dataset AsOf(DateOnly? date)
    {
        var dates = feeds.CaseDates.Where(day => !(day > date)).ToHashSet();
        if (dates is not { Count: > 0 })
        {
            throw new UnusableDataException(
                $"{feedNames}: no confirmed cases for any configured region{(date is null ? "" : $" on or before {date:O}")}.");
        }

        var (first, last) = (dates.Min(), dates.Max());
        var findings = regions.Unknown.Select(entry => new Finding(null, entry.Text, null, $"not a configured region, in {entry.File}", "left out")).ToList();
        var repairs = regions.Regions.Select((region, i) => new RegionRepair(feeds, i, region.Id, first, last.DayNumber - first.DayNumber + 1, [])).ToList();
        findings.AddRange(repairs.SelectMany(repair => repair.Findings));
        var observations = new Observations(first, [.. repairs.Select(repair => repair.Counts)])
        {
            Survey = survey?.Date <= last ? survey : null,
        };
        var warnings = regions.Unknown.GroupBy(entry => entry.File, entry => $"'{entry.Text}'").Select(file => new Warning(
            Topic.Data, $"{file.Key}: left out {Warning.Listing(file)}, not among the configured regions. List them under ignore_regions if that is right."));
        return new Dataset(network, observations, applied?.Through(last), findings, [.. warnings]);
    }
}

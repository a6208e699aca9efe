using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Repair;
using EpiNet.Ingest.Settings;
using EpiNet.Ingest.SideTables;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Sources.Paging;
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
    Network Network,
    Observations Observations,
    AppliedMeasures? Applied,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<Warning> Warnings
);

/// <summary>
/// Sources that have been read but not yet repaired. Repairs depend on the as-of date, so one intake serves many dates.
/// </summary>
internal sealed class Intake
{
    /// <summary>Days by which cases may trail the other measures unremarked, as weekly reports do.</summary>
    private const int LongestLag = Week.Days;

    private readonly Remarks remarks = new();
    private readonly UnknownRegions unknown;
    private readonly RegionIndex regions;
    private readonly Network network;
    private readonly AppliedMeasures? applied;
    private readonly List<Exclusion> exclusions;
    private readonly Survey? survey;
    private readonly FeedData feeds;
    private readonly string feedNames;

    /// <param name="settings">How to read the files.</param>
    /// <param name="files">Their bytes.</param>
    /// <param name="through">Rows after this date are dropped unread.</param>
    /// <exception cref="UnusableDataException">A file cannot be understood.</exception>
    public Intake(IngestSettings settings, SourceSet files, DateOnly? through)
    {
        regions = RegionsFile.Read(files[settings.Regions], settings, remarks);
        unknown = new UnknownRegions(settings.IgnoreRegions);
        feeds = FeedReader.Read(settings.Feeds, files, new FeedContext(regions, unknown, remarks, through));
        foreach (
            var doubt in settings
                .Feeds.Select(feed => Completeness.Doubt(feed.Source, files[feed.Source]))
                .OfType<string>()
        )
        {
            remarks.Add(doubt, "read as it is", warns: true);
        }

        feedNames = Warning.Listing(settings.Feeds.Select(feed => feed.Source.Name));
        var trips = settings.Mobility is { } mobility
            ? MobilityFile.Read(files[mobility], mobility.Format, regions, unknown, remarks)
            : null;
        network = MixingPrior.Build(regions.Regions, trips, settings.AwayShare);
        applied = settings.Applied is { } source
            ? new AppliedFile(regions, network.Links, settings.Tiers, through, remarks).Read(
                files[source],
                source.Format
            )
            : null;
        exclusions = settings.Exclusions is { } setAside
            ? ExclusionsFile.Read(files[setAside], setAside.Format, regions)
            : [];
        survey = settings.Survey is { } taken ? SurveyFile.Read(files[taken.Source], taken, regions, unknown) : null;
    }

    public IReadOnlyList<Region> Regions => regions.Regions;

    /// <summary>The cases as published, to score forecasts against.</summary>
    /// <exception cref="UnusableDataException">There are none.</exception>
    public CaseTruth Published() =>
        feeds.CasePeriod(null) is var (first, last)
            ? PublishedCases.Of(feeds[Measure.Confirmed]!, Regions, first, last)
            : throw NoCases(null);

    /// <summary>The data as they stood on a date, or all of them. Safe to call from several threads.</summary>
    /// <exception cref="UnusableDataException">
    /// There are no cases by then, or they are plainly not what the configuration says.
    /// </exception>
    public Dataset AsOf(DateOnly? date)
    {
        var (first, last) = feeds.CasePeriod(date) ?? throw NoCases(date);
        var cutOff = date ?? DateOnly.MaxValue;
        var inForce = applied?.Through(last);
        var repairs = new Repairs(feeds, Regions, first, last, exclusions, inForce);
        var doubts = new List<Warning>();
        var newest = feeds.LastValue(cutOff);
        if (newest > last.AddDays(LongestLag))
        {
            doubts.Add(
                new Warning(
                    Topic.Data,
                    $"{feedNames}: cases end on {last:O}, "
                        + $"but other counts go on to {newest:O}. They may have moved to another column."
                )
            );
        }

        return new Dataset(
            network,
            repairs.Observations with
            {
                Survey = survey?.Date <= last ? survey : null,
            },
            inForce,
            [
                .. unknown.Findings(cutOff),
                .. remarks.Findings(cutOff),
                .. doubts.Select(doubt => new Finding(null, "", null, doubt.Text, "read as configured")),
                .. repairs.Findings,
            ],
            [.. unknown.Warnings(cutOff), .. remarks.Warnings(cutOff), .. doubts, .. repairs.Warnings]
        );
    }

    private UnusableDataException NoCases(DateOnly? date) =>
        new(
            $"{feedNames}: no confirmed cases for any configured "
                + $"region{(date is null ? "" : $" on or before {date:O}")}."
                + (
                    feeds[Measure.Confirmed] is null ? " No feed has a column 'confirmed': map one under 'columns'."
                    : unknown.Names(date ?? DateOnly.MaxValue).ToList() is { Count: > 0 } names
                        ? $" The feed names {Warning.Listing(names.Select(name => $"'{name}'"), 4)}."
                    : ""
                )
        );
}

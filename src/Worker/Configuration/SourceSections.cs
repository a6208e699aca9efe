using System.Globalization;
using EpiNet.Ingest;
using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Configuration;

/// <summary>The top-level keys that say where the data are and how to read them.</summary>
internal static class SourceSections
{
    public static IReadOnlyList<string> Keys { get; } = ["regions", "mobility", "applied", "seroprevalence", "ignore_regions", "feeds", "http"];

    public static IngestSettings Read(Section root, string folder)
    {
        var (mobility, feeds) = (root["mobility"]?.Section("source", "away_share"), root.Required("feeds"));
        return new IngestSettings(
            Source(root.Required("regions").Section("source"), folder),
            feeds.List() is { Count: > 0 } list ? [.. list.Select(feed => Feed(feed, folder))] : throw feeds.Fault("needs at least one feed"))
        {
            Mobility = mobility is null ? null : Source(mobility, folder),
            AwayShare = mobility?["away_share"]?.Number(share => share is >= 0 and <= 1, "a number from 0 to 1") ?? MixingPrior.DefaultAwayShare,
            Applied = root["applied"] is { } applied ? Source(applied.Section("source"), folder) with { MayBeAbsent = true } : null,
            Survey = root["seroprevalence"]?.Section("source", "date") is { } survey ? new(Source(survey, folder), survey.Required("date").Date()) : null,
            IgnoreRegions = [.. root["ignore_regions"]?.List().Select(name => name.Written == "" ? "" : name.Text()) ?? []],
        };
    }

    public static DownloadSettings Download(Section root)
    {
        var (section, defaults) = (root["http"]?.Section("timeout_seconds", "retries"), new DownloadSettings());
        return defaults with
        {
            Timeout = section?["timeout_seconds"]?.Number(seconds => seconds is >= 0.1 and <= 3600, "from 0.1 to 3600 seconds") is { } timeout
                ? TimeSpan.FromSeconds(timeout)
                : defaults.Timeout,
            Retries = section?["retries"]?.Whole(0, 10) ?? defaults.Retries,
        };
    }

    private static FeedSettings Feed(Setting setting, string folder)
    {
        var section = setting.Section("source", "counts", "layout", "measure", "date_format", "columns");
        var columns = section["columns"]?.Section(["date", "region", .. Enum.GetValues<Measure>().Select(measure => measure.Name())]);
        var feed = new FeedSettings(Source(section, folder));
        var layout = section["layout"]?.OneOf<FeedLayout>() ?? feed.Layout;
        if (layout == FeedLayout.Long && section["measure"] is { } misplaced)
        {
            throw misplaced.Fault("goes with 'layout: wide'. A long feed maps its measures under 'columns'");
        }

        return feed with
        {
            Counts = section["counts"]?.OneOf<CountKind>() ?? feed.Counts,
            Layout = layout,
            WideMeasure = section["measure"]?.OneOf<Measure>() ?? feed.WideMeasure,
            DateFormat = section["date_format"] is { } format ? DateFormat(format) : null,
            DateColumn = columns?["date"]?.Text() ?? feed.DateColumn,
            RegionColumn = columns?["region"]?.Text() ?? feed.RegionColumn,
            Columns = Enum.GetValues<Measure>().Where(measure => columns?[measure.Name()] is not null)
                .ToDictionary(measure => measure, measure => columns!.Required(measure.Name()).Text()),
        };
    }

    /// <summary>A format must bring a date back whole: <c>dd-mm-yyyy</c> would read the month as minutes.</summary>
    private static string DateFormat(Setting setting)
    {
        var (format, sample) = (setting.Text(), new DateTimeOffset(2021, 11, 23, 0, 0, 0, TimeSpan.Zero));
        try
        {
            if (DateTimeOffset.ParseExact(sample.ToString(format, CultureInfo.InvariantCulture), format, CultureInfo.InvariantCulture).Date == sample.Date)
            {
                return format;
            }
        }
        catch (FormatException)
        {
            // Reported below, like a format that loses part of the date.
        }

        throw setting.IsNot("a date format with a day (dd), a month (MM) and a year (yyyy)");
    }

    private static Source Source(Section section, string folder)
    {
        var setting = section.Required("source");
        var location = setting.Secret();
        var looksRemote = location.Contains("://", StringComparison.Ordinal);
        return looksRemote && !(Ingest.Sources.Source.IsHttp(location) && Uri.TryCreate(location, UriKind.Absolute, out _))
            ? throw setting.Fault("is not a path, a glob or a valid HTTP(S) URL")
            : new Source(setting.Key[..^".source".Length], location, folder) { Written = setting.Written };
    }
}

using System.CommandLine;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Guessing;
using EpiNet.Ingest.Settings;
using EpiNet.Ingest.SideTables;
using EpiNet.Ingest.Sources;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet init</c>.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var feed = new Argument<string>("FEED") { Description = "A path, a glob or an HTTP(S) URL." };
        var regions = new Option<string>("--regions")
        {
            Description =
                "A table of region,population. By default regions.csv beside "
                + "the feed or in this folder, or else the feed's own populations.",
            HelpName = "FILE",
        };
        var member = new Option<string>("--member")
        {
            Description = "The file to read, if the feed is a zip archive of several.",
            HelpName = "NAME",
        };
        var command = new Command(
            "init",
            "Print a commented starter configuration for a feed, from its header and values."
        )
        {
            feed,
            regions,
            member,
        }
            .WithProcessSettings()
            .WithExamples("epinet init feed.csv > epinet.yaml");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                Console.Write(
                    await WriteAsync(
                        parsed.GetRequiredValue(feed),
                        parsed.GetValue(regions),
                        cancellation,
                        parsed.GetValue(member)
                    )
                );
                return ExitStatus.Done;
            }
        );
        return command;
    }

    public static async Task<string> WriteAsync(
        string feed,
        string? regions,
        CancellationToken cancellation,
        string? member = null
    )
    {
        var source = Located("feed", feed) with { Format = new TableFormat { Member = member } };
        var regionsSource = (regions ?? Nearby(source, "regions.csv")) is { } path ? Located("regions", path) : null;
        using var client = Downloader.CreateClient();
        using var files = await new SourceFetcher(
            new Downloader(client, new DownloadSettings(), TimeProvider.System)
        ).FetchAsync(regionsSource is null ? [source] : [source, regionsSource], previous: null, cancellation);
        var index = regionsSource is null
            ? null
            : RegionsFile.Read(files[regionsSource], new IngestSettings(regionsSource, []), new Remarks());
        var guess = new FeedGuess(files[source][^1], source.Format, index);
        return new StarterConfiguration(source, guess).Write(
            regionsSource,
            index,
            index is null ? null : Nearby(source, "mobility.csv")
        );
    }

    /// <summary>Paths are made absolute, since nobody knows yet where the configuration will be saved.</summary>
    private static Source Located(string role, string location) =>
        location == ""
            ? throw new UsageException($"The {role} needs a path or a URL.")
            : new(role, Source.IsHttp(location) ? location : Path.GetFullPath(location), "/");

    private static string? Nearby(Source feed, string name) =>
        new[] { feed.IsUrl ? "." : Path.GetDirectoryName(feed.Location) ?? ".", "." }
            .Select(folder => Path.GetFullPath(Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
}

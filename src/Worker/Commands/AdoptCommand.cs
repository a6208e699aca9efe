using System.CommandLine;
using EpiNet.Ingest;
using EpiNet.Ingest.Sources;
using EpiNet.Worker.Adopting;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Scheduling;
using EpiNet.Worker.Writing;
using Microsoft.Extensions.Logging.Abstractions;

namespace EpiNet.Worker.Commands;

/// <summary><c>epinet adopt</c>.</summary>
internal static class AdoptCommand
{
    public static Command Create()
    {
        var config = ProcessOptions.Config();
        var from = ProcessOptions.Date("--from", "The first day in force. By default the day after the advice's data.");
        var command = new Command("adopt", "Record the latest advice as applied.") { config, from }
            .WithProcessSettings()
            .WithExamples("epinet adopt --config epinet.yaml", "epinet adopt --config epinet.yaml --from 2025-12-03");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(config);
                await AdoptAsync(path, parsed.GetValue(from), parsed.Settings(), cancellation);
                return ExitStatus.Done;
            }
        );
        return command;
    }

    private static async Task AdoptAsync(
        string path,
        DateOnly? from,
        ProcessSettings process,
        CancellationToken cancellation
    )
    {
        var jurisdiction = ConfigurationFile.Load(path);
        var source = Writable(jurisdiction.Ingest.Applied, path);
        using var store = process.Store();
        store.PrepareExisting();
        var revision = store.History(jurisdiction.Name).LastOrDefault(revision => !revision.Expired)
            ?? throw new UsageException($"There is no advice for '{jurisdiction.Name}' yet. Run a cycle first.");

        // The feeds have no part in this, and may be large or out of reach.
        var ingest = new Ingest.Settings.IngestSettings(jurisdiction.Ingest.Regions, []) { Applied = source };
        using var sources = new SourceAccess(TimeProvider.System, NullLogger<SourceAccess>.Instance);
        using var files = await sources.FetchAsync(jurisdiction with { Ingest = ingest }, previous: null, cancellation);
        var intake = new RecordIntake(jurisdiction.Ingest, files);
        var asOf = revision.Key.AsOf;
        if (from <= asOf.AddDays(-Pipeline.Model.Week.Days) || from > asOf.AddYears(1))
        {
            throw new UsageException($"--from: {from:O} is too far from the advice, whose data end on {asOf:O}.");
        }

        var decision = Decision.Of(
            from ?? asOf.AddDays(1),
            Published(PlanTables.MeasuresFileName),
            new EarlierAdviceFile(asOf, Published(EarlierAdviceFile.FileName)),
            intake,
            jurisdiction.Policy
        );
        var written = new Adoption(source, files[source], intake).Record(decision);
        Console.WriteLine(
            Terminal.Plain(
                written is null
                    ? $"The record already has the advice {revision.Key} in force from {decision.From:O}. Nothing was added."
                    : $"Recorded the advice {revision.Key} as in force from {decision.From:O}, in {written}."
            )
        );
        if (Recommendation.Parse(Published(Recommendation.FileName))?.Status == "degraded")
        {
            Console.WriteLine("Warning: that advice is degraded. Its report says why.");
        }

        byte[] Published(string name) => store.Blobs.Bytes(jurisdiction.Name, revision.File(name)!);
    }

    private static Source Writable(Source? source, string path) =>
        source switch
        {
            null => throw new UsageException(
                $"{path}: has no applied source to record the advice in. Add one, such as 'applied: {{source: applied/*.csv}}'."
            ),
            { IsUrl: true } => throw new UsageException(
                $"{path}: applied.source is a URL ({source.Name}), and adopt writes only local files. "
                    + "Record the advice where that URL gets its rows."
            ),
            _ => source,
        };
}

using EpiNet.Ingest;
using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Running;

/// <summary>Takes notes while a cycle runs, and turns them into its record.</summary>
internal sealed class RunRecorder(Jurisdiction jurisdiction, TimeProvider time)
{
    /// <summary>A server's mistake must not silence a jurisdiction for good.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(7);

    private DateTimeOffset startedAt = time.GetUtcNow();
    private long stageStart = time.GetTimestamp();

    public RunDetails Details { get; } = new();

    public Action<string>? StageFinished { get; init; }

    public DateTimeOffset Now => time.GetUtcNow();

    /// <summary>Waiting for another cycle of the same jurisdiction is no part of this one.</summary>
    public void Begin()
    {
        startedAt = Now;
        stageStart = time.GetTimestamp();
    }

    public void Finished(string stage)
    {
        StageFinished?.Invoke(stage);
        Details.StageSeconds[stage] =
            Details.StageSeconds.GetValueOrDefault(stage) + time.GetElapsedTime(stageStart).TotalSeconds;
        stageStart = time.GetTimestamp();
    }

    public void Fetched(SourceSet files)
    {
        foreach (var source in jurisdiction.Ingest.Sources)
        {
            Details.SourcesUp[source.Role] = true;
            Details.SourceBytes[source.Role] = files[source].Sum(file => file.Length);
        }

        Finished("fetch");
    }

    public RunRecord Succeeded(Published published)
    {
        Details.Repairs = Repairs(published.Advice.Data);
        return Record(published.Outcome) with
        {
            Revision = new RevisionKey(published.Advice.Result.AsOf, published.Advice.Revision),
        };
    }

    public RunRecord Failed(Exception error)
    {
        if (error is SourceException source)
        {
            Details.SourcesUp[source.Role] = false;
            if (source.RetryAfter is { } wait)
            {
                var refused = jurisdiction.Ingest.Sources.First(known => known.Role == source.Role);
                Details.Wait = new RequestedWait(refused.Identity, Now + (wait < LongestWait ? wait : LongestWait));
            }
        }

        var cause = error switch
        {
            SourceException => FailureCause.Source,
            UnusableDataException => FailureCause.Data,
            StoreException or UsageException => FailureCause.Store,
            IOException or UnauthorizedAccessException => FailureCause.Output,
            _ => FailureCause.Internal,
        };
        return Record(RunOutcome.Failed) with { Cause = cause, Error = error.Message };
    }

    private RunRecord Record(RunOutcome outcome) =>
        new(Guid.CreateVersion7(startedAt).ToString(), jurisdiction.Name, Node.Own, startedAt, Now, outcome)
        {
            Details = Details,
        };

    /// <summary>
    /// Feeds are joined before they are repaired, so a repair is put down to the feed that its measure comes from.
    /// </summary>
    private List<RepairCount> Repairs(Dataset data)
    {
        var counts = data.Findings.CountBy(finding => finding.Measure?.Name() ?? "none").ToDictionary();
        return
        [
            .. Enum.GetValues<Measure>()
                .Select(measure => new RepairCount(
                    FeedsOf(measure),
                    measure.Name(),
                    counts.GetValueOrDefault(measure.Name())
                ))
                .Where(repairs => repairs.Count > 0),
            new RepairCount(FeedsOf(null), "none", counts.GetValueOrDefault("none")),
        ];
    }

    private string FeedsOf(Measure? measure)
    {
        var feeds = jurisdiction.Ingest.Feeds;
        var naming = feeds
            .Where(feed =>
                feed.Layout == FeedLayout.Wide
                    ? feed.WideMeasure == measure
                    : feed.Columns.Keys.Any(key => key == measure)
            )
            .ToList();
        return feeds.Count == 1 ? feeds[0].Source.Role
            : naming is [var only] ? only.Source.Role
            : "feeds";
    }
}

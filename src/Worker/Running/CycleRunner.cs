using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Running;

/// <summary>Fetch, compute, store, publish: what <c>run</c>, <c>serve</c> and <c>demo</c> all do.</summary>
internal sealed class CycleRunner(SourceAccess sources, Store store, string outputRoot, TimeProvider time, ILogger log)
    : IDisposable
{
    /// <summary>
    /// Any number of cycles may wait for their feeds, but more computing than there are cores would only cost memory.
    /// </summary>
    private readonly SemaphoreSlim cores = new(Environment.ProcessorCount);

    /// <summary>Hears of every cycle that ends, also when the store cannot take its record.</summary>
    public Action<RunRecord>? Ended { get; set; }

    /// <summary>Hears the name of each stage as it ends.</summary>
    public Action<string>? StageFinished { get; set; }

    /// <summary>
    /// Only the daemon's metrics show the scores, so a run by hand carries the last ones over and saves the time.
    /// </summary>
    public bool ReviewsForecasts { get; set; }

    public async Task<Published> RunAsync(Jurisdiction jurisdiction, DateOnly? asOf, CancellationToken cancellation)
    {
        var run = new RunRecorder(jurisdiction, time) { StageFinished = StageFinished };
        var output = new OutputFolder(outputRoot, jurisdiction.Name, holdsLock: true);
        IDisposable? turn = null;
        try
        {
            store.Prepare();
            turn = await TurnAsync(jurisdiction.Name, cancellation);
            run.Begin();
            return await RunInTurnAsync(jurisdiction, asOf, output, run, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var isOutput = error is UnauthorizedAccessException or (IOException and not StoreException);
            var reported = isOutput
                ? new IOException($"The output folder {output.Root} cannot be written: {error.Message}", error)
                : error;
            RecordFailure(run.Failed(reported), jurisdiction, inStore: turn is not null);
            if (isOutput)
            {
                throw reported;
            }

            throw;
        }
        finally
        {
            turn?.Dispose();
        }
    }

    public void Dispose() => cores.Dispose();

    private async Task<Published> RunInTurnAsync(
        Jurisdiction jurisdiction,
        DateOnly? asOf,
        OutputFolder output,
        RunRecorder run,
        CancellationToken cancellation
    )
    {
        var publication = new Publication(store, output);
        Tidy(jurisdiction, () =>
        {
            output.Sweep(run.Now);
            publication.RestoreFolder(cancellation);
        });
        run.Finished("restore");

        using var files = await sources.FetchAsync(jurisdiction, Previous(jurisdiction), cancellation);
        run.Fetched(files);

        await cores.WaitAsync(cancellation);
        try
        {
            run.Finished("queue");

            // The model cannot be interrupted, but it changes nothing outside itself, so a shutdown need not wait for
            // it.
            EarlierAdviceFile? earlier = null;
            var basis = await Task.Run(
                    () => Basis.Compute(jurisdiction, files, asOf, EarlierThan, publication.Fetches(log).UpTo),
                    cancellation
                )
                .WaitAsync(cancellation);
            var inputs = new Snapshot(jurisdiction.Text, jurisdiction.Variables, files, asOf, earlier)
            {
                Versions = basis.Data.ToRemember is { } versions
                    ? VersionsFile.Of(versions, basis.Data.Network.Regions)
                    : null,
            };
            var published = await AdviseAsync(basis, inputs, publication, run, cancellation);
            run.Details.Forecasts = ReviewsForecasts
                ? await ForecastReview.OfAsync(published.Advice, files, publication, log, cancellation)
                : store
                    .Runs.Find(store.Runs.Progress(jurisdiction.Name).GetValueOrDefault(jurisdiction.Name)?.LastSuccess)
                    ?.Details.Forecasts
                    ?? [];
            run.Finished("score");

            var record = run.Succeeded(published);
            store.Runs.Add(record, inputs, jurisdiction.CycleHash);
            Ended?.Invoke(record);
            Tidy(jurisdiction, () => Expire(jurisdiction, output, cancellation));
            return published;

            // It is asked once the feed has been read, which is where the model's share of the time begins.
            EarlierAdviceFile? EarlierThan(DateOnly date)
            {
                run.Finished("read");
                return earlier = publication.EarlierThan(date);
            }
        }
        finally
        {
            cores.Release();
        }
    }

    private static async Task<Published> AdviseAsync(
        Basis basis,
        Snapshot inputs,
        Publication publication,
        RunRecorder run,
        CancellationToken cancellation
    )
    {
        using var edition = publication.Begin(basis);
        var advice = await Task.Run(() => Advice.On(basis), cancellation).WaitAsync(cancellation);
        run.Finished("model");
        return publication.Publish(advice, edition, inputs, run, cancellation);
    }

    private async Task<IDisposable> TurnAsync(string name, CancellationToken cancellation)
    {
        var turn = store.Database.TryLock(name);
        if (turn is null)
        {
            log.WaitingForTurn(name);
        }

        for (; turn is null; turn = store.Database.TryLock(name))
        {
            await Task.Delay(TimeSpan.FromMilliseconds(250), cancellation);
        }

        return turn;
    }

    private IReadOnlyList<Ingest.Sources.KnownFile>? Previous(Jurisdiction jurisdiction)
    {
        try
        {
            return store.Snapshots.LastSources(jurisdiction.Name);
        }
        catch (IOException error)
        {
            log.UpkeepFailed(jurisdiction.Name, error.Message);
            return null;
        }
    }

    private void Expire(Jurisdiction jurisdiction, OutputFolder output, CancellationToken cancellation)
    {
        if (jurisdiction.Retention is { } retention)
        {
            store.Revisions.Expire(jurisdiction.Name, time.GetUtcNow() - retention, time.GetUtcNow());
            new OutputMirror(store, output).Update(store.Revisions.Of(jurisdiction.Name), cancellation);
        }
    }

    /// <summary>Trouble with old advice must not stand in the way of today's.</summary>
    private void Tidy(Jurisdiction jurisdiction, Action upkeep)
    {
        try
        {
            upkeep();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            log.UpkeepFailed(jurisdiction.Name, error.Message);
        }
    }

    private void RecordFailure(RunRecord record, Jurisdiction jurisdiction, bool inStore)
    {
        try
        {
            if (inStore)
            {
                store.Runs.Add(record, inputs: null, jurisdiction.CycleHash);
            }
        }
        catch (StoreException)
        {
            // The cycle's own failure is the one to report, and is often this same one.
        }

        Ended?.Invoke(record);
    }
}

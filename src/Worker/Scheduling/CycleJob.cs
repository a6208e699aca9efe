using EpiNet.Pipeline.Model;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Running;
using EpiNet.Worker.Telemetry;
using Quartz;

namespace EpiNet.Worker.Scheduling;

/// <summary>One firing of one jurisdiction, which the job's key names. A failure is logged and counted, and goes no further.</summary>
[DisallowConcurrentExecution]
internal sealed class CycleJob(
    IReadOnlyList<Jurisdiction> jurisdictions, CycleRunner runner, OutputFolder output, CycleMetrics metrics,
    IHostApplicationLifetime lifetime, TimeProvider time, ILogger<CycleJob> log) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var name = context.JobDetail.Key.Name;
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, lifetime.ApplicationStopping);
        try
        {
            var (advice, _, isNew) = await runner.RunAsync(jurisdictions.Single(own => own.Name == name), asOf: null, stopping.Token);
            metrics.Show(Recommendation.Parse(output.LatestJson(name)) ?? Recommendation.Of(advice));
            metrics.Succeeded(name, time.GetUtcNow());
            if (isNew)
            {
                log.Published(name, advice.Result.AsOf, advice.Revision);
            }
            else
            {
                log.Unchanged(name, advice.Result.AsOf, advice.Revision);
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // Shutting down. Nothing was published, and the next start runs the cycle again.
        }
        catch (Exception error)
        {
            metrics.Failed(name);
            log.CycleFailed(error is UnusableDataException or IOException or UnauthorizedAccessException ? null : error, name, error.Message);
        }
    }
}

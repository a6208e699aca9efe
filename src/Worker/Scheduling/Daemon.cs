using EpiNet.Worker.Commands;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Running;
using EpiNet.Worker.Telemetry;
using EpiNet.Worker.Web;
using Prometheus;
using Quartz;

namespace EpiNet.Worker.Scheduling;

/// <summary>The host: a scheduler and a web server, until a signal stops them.</summary>
internal static class Daemon
{
    public static async Task RunAsync(IReadOnlyList<Jurisdiction> jurisdictions, ProcessSettings process, CancellationToken cancellation)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_* variable: the flags are the only settings.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(process.Listen));
        builder.Logging.ToStandardError(process.LogFormat, LogLevel.Information);
        var (registry, output) = (Metrics.NewCustomRegistry(), new OutputFolder(process.Out));
        var metrics = new CycleMetrics(Metrics.WithCustomRegistry(registry));
        builder.Services.AddRoutingCore()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5))
            .AddSingleton(TimeProvider.System).AddSingleton(jurisdictions).AddSingleton(output).AddSingleton(metrics)
            .AddSingleton<SourceAccess>().AddSingleton<CycleRunner>();
        builder.AddQuartz(_ => { });
        builder.AddQuartzHostedService(quartz => quartz.WaitForJobsToComplete = true);

        await using var app = builder.Build();
        Routes.Map(app, jurisdictions, output, registry);
        var scheduler = await app.Services.GetRequiredService<ISchedulerFactory>().GetScheduler(cancellation);
        foreach (var jurisdiction in jurisdictions)
        {
            metrics.Register(jurisdiction.Name);
            if (Recommendation.Parse(output.LatestJson(jurisdiction.Name)) is { } earlier)
            {
                metrics.Show(earlier);
            }

            // A cycle whose inputs are unchanged publishes nothing, so one at every start is harmless and makes up any missed.
            ITrigger[] triggers =
            [
                TriggerBuilder.Create().WithCronSchedule(CronScheduleBuilder.Create(jurisdiction.Schedule)).Build(),
                TriggerBuilder.Create().StartNow().Build(),
            ];
            await scheduler.ScheduleJob(JobBuilder.Create<CycleJob>().WithIdentity(jurisdiction.Name).Build(), triggers, cancellationToken: cancellation);
        }

        await app.StartAsync(cancellation);
        var (log, address) = (app.Services.GetRequiredService<ILogger<CycleJob>>(), app.Urls.First());
        log.Serving(address);
        await app.WaitForShutdownAsync(cancellation);
    }
}

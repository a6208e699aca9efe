using EpiNet.Worker.Storage;
using Quartz;

namespace EpiNet.Worker.Scheduling;

/// <summary>Quartz in memory beside SQLite, and as a cluster in PostgreSQL.</summary>
internal static class QuartzSetup
{
    /// <summary>A node is given up for dead after one missed check-in and this threshold: 15 s in all.</summary>
    private static readonly TimeSpan CheckIn = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Threshold = TimeSpan.FromSeconds(10);

    public static StandaloneSchedulerFactory Build(
        Database database,
        CycleJob job,
        TimeProvider time,
        ILoggerFactory logs
    ) => QuartzSchedulerBuilder.Create(quartz => Configure(quartz, database, job, time, logs)).Build();

    private static void Configure(
        IQuartzBuilder quartz,
        Database database,
        CycleJob job,
        TimeProvider time,
        ILoggerFactory logs
    )
    {
        quartz.Services.AddSingleton(logs).AddSingleton(typeof(ILogger<>), typeof(Logger<>)).AddSingleton(job);
        quartz
            .UseTimeProvider(time)
            .ConfigureScheduler(scheduler =>
            {
                scheduler.InstanceName = "epinet";
                scheduler.InstanceId = Node.Own;
                scheduler.ShutdownJobInterruption = ShutdownJobInterruption.Always;

                // One at a time and often, so that work which is due together spreads over the nodes.
                scheduler.MaxBatchSize = 1;
                scheduler.IdleWaitTime = TimeSpan.FromSeconds(2);
            });
        if (database is not PostgresDatabase shared)
        {
            // Most of a slow cycle is waiting for its feed. How many compute at once is limited elsewhere.
            quartz.UseDefaultThreadPool(256).UseInMemoryStore();
            return;
        }

        // Few enough that a busy node leaves work to the others, and each holds a connection.
        quartz
            .UseDefaultThreadPool(Environment.ProcessorCount + 4)
            .UsePersistentStore(store =>
                store
                    .UsePostgres(Npgsql.NpgsqlFactory.Instance, shared.ConnectionString)
                    .UseClustering(cluster =>
                        (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (CheckIn, Threshold)
                    )
                    .ProvisionSchema()
                    .ConfigureStore(jobs =>
                    {
                        jobs.StoreJobDataAsStrings = true;
                        jobs.RecoverFiringsCancelledByShutdown = true;
                        jobs.UseBackgroundThreads = true;
                        jobs.DbRetryInterval = TimeSpan.FromSeconds(3);
                        jobs.MisfireHandlerFrequency = TimeSpan.FromSeconds(5);

                        // Jurisdictions that are due together may queue for long, and none of them is late for that.
                        jobs.MisfireThreshold = TimeSpan.FromHours(1);
                    })
            );
    }
}

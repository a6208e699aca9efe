using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace EpiNet.Pipeline.Numerics;

/// <summary>Shares a few long jobs among the cores.</summary>
internal static class Cores
{
    /// <summary>
    /// Each core takes the next job as it falls free. A cause such as a full disk fails several jobs at once, so only
    /// the first error is raised.
    /// </summary>
    /// <param name="jobs">The jobs.</param>
    /// <param name="run">Does one.</param>
    /// <param name="spare">The cores that are left to other work.</param>
    public static void ForEach<T>(IEnumerable<T> jobs, Action<T> run, int spare = 0)
    {
        try
        {
            Parallel.ForEach(
                Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, Environment.ProcessorCount - spare) },
                run
            );
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.Flatten().InnerExceptions[0]);
        }
    }

    public static void Run(params Action[] jobs) => ForEach(jobs, job => job());
}

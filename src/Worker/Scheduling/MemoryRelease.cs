using System.Diagnostics;
using System.Runtime.InteropServices;

namespace EpiNet.Worker.Scheduling;

/// <summary>
/// Gives memory back to the system after cycles. An idle process never collects, so it would sit on a large cycle's
/// gigabyte all day, and glibc keeps what SQLite and Brotli have freed, a little more for each thread that has run
/// them.
/// </summary>
internal sealed class MemoryRelease(CycleJob job)
{
    /// <summary>A collection stops every cycle for a moment, so a busy node makes one only this often.</summary>
    private static readonly TimeSpan WhileBusy = TimeSpan.FromSeconds(10);

    private static readonly MallocTrim? Trim = NativeLibrary.TryGetExport(
        NativeLibrary.GetMainProgramHandle(),
        "malloc_trim",
        out var address
    )
        ? Marshal.GetDelegateForFunctionPointer<MallocTrim>(address)
        : null;

    private readonly Stopwatch sinceLast = Stopwatch.StartNew();
    private long ended;

    private delegate int MallocTrim(nuint pad);

    public void RunIfDue()
    {
        if (job.Ended != ended && (job.Running == 0 || sinceLast.Elapsed > WhileBusy))
        {
            ended = job.Ended;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            Trim?.Invoke(0);
            sinceLast.Restart();
        }
    }
}

using System.Collections.Concurrent;
using EpiNet.Pipeline.Numerics;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Running;

/// <summary>
/// One revision's files on their way from a draft folder to the store. The estimate's are most of the bytes, and are
/// written and packed while the plan, which keeps only one core busy, is being made.
/// </summary>
internal sealed class Edition(OutputFolder output, Basis basis) : IDisposable
{
    private readonly Lazy<Draft> draft = new(output.NewDraft);
    private readonly Lazy<Spool> spool = new(() => new Spool(output.NewDraft()));
    private readonly CancellationTokenSource abandoned = new();
    private readonly ConcurrentDictionary<string, Content> packed = new();
    private Task? ofEstimate;

    public void Start() =>
        ofEstimate ??= Task.Run(() =>
            PublishedFiles.WriteEstimate(basis, draft.Value.Root, PackAhead, abandoned.Token)
        );

    /// <summary>Completes the draft. It may be called again, for another revision number.</summary>
    /// <returns>The advice with its changes.</returns>
    public Advice Write(Advice advice, CancellationToken cancellation)
    {
        Start();
        var written = PublishedFiles.WriteRest(advice, draft.Value.Root, PackAhead);
        ofEstimate!.WaitAsync(cancellation).GetAwaiter().GetResult();
        return written;
    }

    /// <summary>Of the complete draft, by name.</summary>
    public SortedDictionary<string, Content> Contents()
    {
        var contents = new ConcurrentDictionary<string, Content>(packed);
        Cores.ForEach(Draft.FilesIn(draft.Value.Root), name => contents.GetOrAdd(name, Pack));
        return new SortedDictionary<string, Content>(contents, StringComparer.Ordinal);
    }

    public void MoveTo(string target) => draft.Value.MoveTo(target);

    public void Dispose()
    {
        // The draft can be removed only once nothing writes to it. If that fails now, nobody needs to know.
        abandoned.Cancel();
        ofEstimate?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        abandoned.Dispose();
        DisposeIfMade(spool);
        DisposeIfMade(draft);
    }

    private static void DisposeIfMade<T>(Lazy<T> part)
        where T : IDisposable
    {
        if (part.IsValueCreated)
        {
            part.Value.Dispose();
        }
    }

    private void PackAhead(string name) => packed[name] = Pack(name);

    private Content Pack(string name) =>
        Content.OfFile(Path.Combine(draft.Value.Root, name), spool.Value, abandoned.Token);
}

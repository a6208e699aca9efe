using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;

namespace EpiNet.Worker.Running;

/// <summary>Advice, and the folder that holds it.</summary>
/// <param name="Advice">With its revision.</param>
/// <param name="Folder">The date's folder.</param>
/// <param name="IsNew">False when the same inputs had been published already.</param>
internal sealed record Published(Advice Advice, string Folder, bool IsNew);

/// <summary>Fetch, compute, publish: what <c>run</c>, <c>serve</c> and <c>demo</c> all do.</summary>
internal sealed class CycleRunner(SourceAccess sources, OutputFolder output)
{
    public async Task<Published> RunAsync(Jurisdiction jurisdiction, DateOnly? asOf, CancellationToken cancellation)
    {
        using var files = await sources.FetchAsync(jurisdiction, previous: null, cancellation);
        var advice = Advice.Compute(jurisdiction, files, asOf);
        cancellation.ThrowIfCancellationRequested();

        var (name, date) = (jurisdiction.Name, advice.Result.AsOf);
        var last = output.LastRevision(name, date);
        var isNew = output.Read(name, date, last)?.Fingerprint != advice.Fingerprint;
        advice = advice with { Revision = isNew ? last + 1 : last };
        if (isNew)
        {
            output.Write(name, date, advice.Revision, folder => PublishedFiles.Write(advice, folder));
        }

        return new Published(advice, output.Link(name, date, advice.Revision), isNew);
    }
}

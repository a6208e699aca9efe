using EpiNet.Ingest;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Running;

/// <summary>Finds in the store the versions of a feed that earlier cycles fetched.</summary>
/// <param name="store">It is only read.</param>
/// <param name="name">The jurisdiction's.</param>
/// <param name="stored">Its revisions, oldest first.</param>
/// <param name="log">Hears of what cannot be read, which must not stand in the way of today's advice.</param>
internal sealed class FetchHistory(Store store, string name, IReadOnlyList<Revision> stored, ILogger log)
{
    /// <summary>Where no revision holds the versions, the sources of this many days are read again, once.</summary>
    private const int RebuiltDays = 5 * Week.Days;

    /// <summary>As <see cref="EarlierFetches"/>.</summary>
    public ReportVersions? UpTo(DateOnly lastDay, IReadOnlyList<Region> regions)
    {
        var recent = stored
            .Where(revision => !revision.Expired)
            .Select(revision => revision.Key)
            .Where(key => key.AsOf <= lastDay && key.AsOf >= lastDay.AddDays(-ReportVersions.MemoryDays))
            .ToList();
        var kept = recent
            .AsEnumerable()
            .Reverse()
            .Select(key => Tried(() => store.Snapshots.Versions(name, key.ToString())?.Read(regions)))
            .FirstOrDefault(versions => versions is not null);
        return kept ?? Rebuilt(recent.Where(key => key.AsOf >= lastDay.AddDays(-RebuiltDays)), regions);
    }

    /// <summary>From the sources themselves, which is all that release 0.1.0 stored.</summary>
    private ReportVersions? Rebuilt(IEnumerable<RevisionKey> keys, IReadOnlyList<Region> regions) =>
        keys.GroupBy(key => key.AsOf, (_, ofDate) => ofDate.Last())
            .Select(key => Tried(() => FetchedFor(key)?.Read(regions)))
            .Aggregate((ReportVersions?)null, (earlier, next) => next?.After(earlier) ?? earlier);

    private VersionsFile? FetchedFor(RevisionKey key)
    {
        var snapshot = store.Snapshots.LoadAsync(name, key.ToString(), CancellationToken.None).GetAwaiter().GetResult();
        if (snapshot is null)
        {
            return null;
        }

        using var sources = snapshot.Sources;
        var then = ConfigurationFile.Stored(
            $"the configuration of {name} {key}",
            snapshot.Configuration,
            snapshot.Variables
        );
        var intake = new Intake(then.Ingest, sources, snapshot.RequestedAsOf);
        return intake.Fetched(snapshot.RequestedAsOf) is { } fetched ? VersionsFile.Of(fetched, intake.Regions) : null;
    }

    private ReportVersions? Tried(Func<ReportVersions?> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is StoreException { IsDamage: true } or UnusableDataException or UsageException)
        {
            log.UpkeepFailed(name, error.Message);
            return null;
        }
    }
}

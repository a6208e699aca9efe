using EpiNet.Worker.Publishing;

namespace EpiNet.Worker.Storage;

/// <summary>
/// Brings an output folder up to date with the store. It adds what is missing and overwrites nothing.
/// </summary>
internal sealed class OutputMirror(Store store, OutputFolder output)
{
    /// <summary>
    /// Newest first, since that is what readers wait for. One revision that cannot be restored does not stop the rest.
    /// </summary>
    /// <exception cref="IOException">Something could not be restored.</exception>
    public void Update(IReadOnlyList<Revision> revisions, CancellationToken cancellation)
    {
        StoreException? damage = null;
        foreach (var revision in revisions.Reverse())
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (revision.Expired && Directory.Exists(output.PathOf(revision.Key)) && !IsForeign(revision))
                {
                    output.Remove(revision.Key);
                }
                else if (!revision.Expired && Restore(revision) && revision == revisions[^1])
                {
                    output.Link();
                }
            }
            catch (StoreException error) when (error.IsDamage)
            {
                damage ??= error;
            }
        }

        output.Link();
        if (damage is not null)
        {
            throw damage;
        }
    }

    /// <summary>Returns whether anything was missing.</summary>
    public bool Restore(Revision revision)
    {
        var folder = output.PathOf(revision.Key);
        var isThere = Directory.Exists(folder);
        var missing = revision.Files.Where(file => !isThere || !File.Exists(Path.Combine(folder, file.Name))).ToList();
        if (missing.Count == 0 || IsForeign(revision))
        {
            return false;
        }

        using var draft = output.NewDraft();
        foreach (var file in missing)
        {
            using var target = File.Create(Place(draft.Root, file));
            store.Blobs.CopyTo(output.Name, file, target);
            target.Flush(flushToDisk: true);
        }

        if (isThere)
        {
            missing.ForEach(file => File.Move(Place(draft.Root, file), Place(folder, file), overwrite: true));
        }
        else
        {
            draft.MoveTo(folder);
        }

        return true;
    }

    /// <summary>
    /// Whether the folder has other advice under this revision's number, published from another store.
    /// </summary>
    public bool IsForeign(Revision revision) =>
        FingerprintOnDisk(revision.Key) is { } found && found != revision.Fingerprint;

    public string? FingerprintOnDisk(RevisionKey key) =>
        Recommendation.Parse(output.Read(key, Recommendation.FileName))?.Fingerprint;

    private static string Place(string folder, StoredFile file)
    {
        var path = Path.Combine(folder, file.Name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }
}

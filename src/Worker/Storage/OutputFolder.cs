namespace EpiNet.Worker.Storage;

/// <summary>
/// <c>OUT/NAME/</c>. A revision is written under a hidden name and then renamed, and links are replaced by renaming
/// too, so a reader sees a whole folder or none, and several processes may share the folder.
/// </summary>
/// <param name="root">OUT.</param>
/// <param name="name">The jurisdiction.</param>
/// <param name="holdsLock">Whether this is the jurisdiction's one running cycle.</param>
internal sealed class OutputFolder(string root, string name, bool holdsLock = false)
{
    public const string Latest = "latest";

    /// <summary>Marks a folder that only replays have written to.</summary>
    public const string ReplayMark = ".replays-only";

    private const string CycleDraft = ".draft-";
    private const string OtherDraft = ".copy-";

    public string Root { get; } = Path.Combine(root, name);

    public string Name => name;

    private string RevisionsFolder => Path.Combine(Root, "revisions");

    /// <summary>Those on disk, oldest first.</summary>
    public IReadOnlyList<RevisionKey> Revisions() =>
        Directory.Exists(RevisionsFolder)
            ?
            [
                .. Directory
                    .GetDirectories(RevisionsFolder)
                    .Select(path => RevisionKey.Parse(Path.GetFileName(path)))
                    .OfType<RevisionKey>()
                    .Order(),
            ]
            : [];

    public string PathOf(RevisionKey key) => Path.Combine(RevisionsFolder, key.ToString());

    public string PathOf(DateOnly date) => Path.Combine(Root, $"{date:O}");

    /// <summary>Null if there is no such file.</summary>
    public byte[]? Read(RevisionKey key, string file)
    {
        var path = Path.Combine(PathOf(key), file);
        return File.Exists(path) ? File.ReadAllBytes(path) : null;
    }

    public Draft NewDraft() => new(Directory.CreateDirectory(HiddenPath()).FullName);

    /// <summary>Points each date at its highest revision, and <c>latest</c> at the newest date.</summary>
    public void Link()
    {
        // Another process may add a revision meanwhile, and then these links would take its place.
        for (
            IReadOnlyList<RevisionKey> linked = [], found;
            !(found = Revisions()).SequenceEqual(linked);
            linked = found
        )
        {
            // Newest first, so that trouble with an old date does not hide today's advice.
            foreach (var key in found.Reverse().DistinctBy(key => key.AsOf))
            {
                Point($"{key.AsOf:O}", PathOf(key));
                if (key == found[^1])
                {
                    Point(Latest, PathOf(key.AsOf));
                }
            }
        }
    }

    /// <summary>Replaces a link in one step.</summary>
    public void Point(string link, string folder)
    {
        var path = Path.Combine(Root, link);
        var target = Path.GetRelativePath(Root, folder);
        var present = new FileInfo(path).LinkTarget;
        if (present == target)
        {
            return;
        }

        if (present is null && Directory.Exists(path))
        {
            throw new IOException(
                $"{path} is a folder where a link to {target} belongs, "
                    + "as after a copy that follows links. Move it away."
            );
        }

        // File.Move refuses a link that leads to a folder, so the new link is made a level down, where it leads nowhere
        // yet.
        using var workshop = NewDraft();
        File.CreateSymbolicLink(Path.Combine(workshop.Root, link), target);
        File.Move(Path.Combine(workshop.Root, link), path, overwrite: true);
    }

    public void Remove(RevisionKey key)
    {
        if (new FileInfo(PathOf(key.AsOf)).LinkTarget == Path.GetRelativePath(Root, PathOf(key)))
        {
            File.Delete(PathOf(key.AsOf));
        }

        Discard(PathOf(key));
    }

    /// <summary>
    /// Clears what killed processes left. Only one cycle runs at a time, but a young copy may be another node's work in
    /// hand.
    /// </summary>
    public void Sweep(DateTimeOffset now)
    {
        foreach (var entry in Directory.Exists(Root) ? new DirectoryInfo(Root).GetFileSystemInfos(".*") : [])
        {
            if (entry.Name == ReplayMark)
            {
                entry.Delete();
            }
            else if (
                entry.Name.StartsWith(CycleDraft, StringComparison.Ordinal)
                || (
                    entry.Name.StartsWith(OtherDraft, StringComparison.Ordinal)
                    && entry.LastWriteTimeUtc < now.AddHours(-1)
                )
            )
            {
                Discard(entry.FullName);
            }
        }
    }

    /// <summary>Renames first, so that nobody sees the folder half empty.</summary>
    public void Discard(string folder)
    {
        try
        {
            var hidden = HiddenPath();
            Directory.Move(folder, hidden);
            Directory.Delete(hidden, recursive: true);
        }
        catch (IOException) when (!Directory.Exists(folder))
        {
            // Another process was quicker.
        }
    }

    private string HiddenPath() => Path.Combine(Root, $"{(holdsLock ? CycleDraft : OtherDraft)}{Guid.NewGuid():N}");
}

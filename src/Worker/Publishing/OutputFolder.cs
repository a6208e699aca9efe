using System.Globalization;

namespace EpiNet.Worker.Publishing;

/// <summary>
/// <c>OUT/NAME/</c>. A revision is written under a hidden name and then renamed, and links are replaced by renaming too,
/// so a reader sees a whole folder or none.
/// </summary>
internal sealed class OutputFolder(string root)
{
    private const string Latest = "latest";

    /// <summary>0 when the date has none.</summary>
    public int LastRevision(string name, DateOnly date)
    {
        var revisions = Path.Combine(root, name, "revisions");
        return !Directory.Exists(revisions) ? 0 : Directory.EnumerateDirectories(revisions, $"{date:O}.*")
            .Select(path => int.TryParse(Path.GetExtension(path).AsSpan(1), CultureInfo.InvariantCulture, out var revision) ? revision : 0)
            .DefaultIfEmpty().Max();
    }

    public Recommendation? Read(string name, DateOnly date, int revision) => Recommendation.Parse(Bytes(name, Revision(date, revision)));

    /// <summary>The newest <c>recommendation.json</c>, if there is one.</summary>
    public byte[]? LatestJson(string name) => Bytes(name, Latest);

    public void Write(string name, DateOnly date, int revision, Action<string> writeFiles)
    {
        var (draft, target) = (Path.Combine(root, name, $".draft-{Guid.NewGuid():N}"), Path.Combine(root, name, Revision(date, revision)));
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            Directory.CreateDirectory(draft);
            writeFiles(draft);
            Directory.Move(draft, target);
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }
    }

    /// <summary>Points the date at a revision, and <c>latest</c> at the date unless a later one is published. Returns the date's folder.</summary>
    public string Link(string name, DateOnly date, int revision)
    {
        var (folder, day) = (Path.Combine(root, name), $"{date:O}");
        Replace(folder, day, Revision(date, revision));
        var latest = new FileInfo(Path.Combine(folder, Latest)).LinkTarget;
        if (string.CompareOrdinal(latest, day) < 0 || !Directory.Exists(Path.Combine(folder, latest!)))
        {
            Replace(folder, Latest, day);
        }

        return Path.Combine(folder, day);
    }

    private static string Revision(DateOnly date, int revision) => $"revisions/{date:O}.{revision}";

    private static void Replace(string folder, string link, string target)
    {
        if (new FileInfo(Path.Combine(folder, link)).LinkTarget == target)
        {
            return;
        }

        // File.Move refuses a link that leads to a folder, so the new link is made a level down, where it leads nowhere yet.
        var workshop = Directory.CreateDirectory(Path.Combine(folder, $".draft-{Guid.NewGuid():N}"));
        File.CreateSymbolicLink(Path.Combine(workshop.FullName, link), target);
        File.Move(Path.Combine(workshop.FullName, link), Path.Combine(folder, link), overwrite: true);
        workshop.Delete();
    }

    private byte[]? Bytes(string name, string folder)
    {
        try
        {
            return File.ReadAllBytes(Path.Combine(root, name, folder, Recommendation.FileName));
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }
}

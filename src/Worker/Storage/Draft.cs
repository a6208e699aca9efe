namespace EpiNet.Worker.Storage;

/// <summary>A hidden folder that is either given its real name or removed.</summary>
internal sealed class Draft(string root) : IDisposable
{
    public string Root => root;

    /// <summary>Every file under a folder, by relative path, in order.</summary>
    public static IReadOnlyList<string> FilesIn(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(folder, path))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Leaves a folder that is there already as it is.</summary>
    public void MoveTo(string target)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            Directory.Move(root, target);
        }
        catch (IOException) when (Directory.Exists(target))
        {
            // Another process copied the same revision from the store.
        }
    }

    public void Dispose()
    {
        try
        {
            if (Directory.Exists(root))
            {
                Directory.Delete(root, recursive: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The fault that ended the work matters more, and a later cycle sweeps the folder away.
        }
    }
}

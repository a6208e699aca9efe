namespace EpiNet.Testing;

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("epinet-test-").FullName;

    public string this[string relative] => Path.Combine(Root, relative);

    /// <summary>Returns the file's path.</summary>
    public string Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[relative])!);
        File.WriteAllText(this[relative], text);
        return this[relative];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

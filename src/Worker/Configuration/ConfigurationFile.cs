namespace EpiNet.Worker.Configuration;

/// <summary>Reads a jurisdiction's configuration strictly: an unknown key or a value out of range is an error with its line.</summary>
internal static class ConfigurationFile
{
    /// <exception cref="UsageException">The file is missing or wrong.</exception>
    public static Jurisdiction Load(string path)
    {
        var text = YamlFile.ReadText(path);
        return Parse(new YamlFile(path, Environment.GetEnvironmentVariable), text, Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <exception cref="UsageException">A file is missing or wrong, or two share a name.</exception>
    public static IReadOnlyList<Jurisdiction> LoadAll(IEnumerable<string> paths)
    {
        var loaded = paths.Select(path => (Path: path, Jurisdiction: Load(path))).ToList();
        return loaded.GroupBy(entry => entry.Jurisdiction.Name, entry => entry.Path).FirstOrDefault(group => group.Count() > 1) is { } clash
            ? throw new UsageException($"{string.Join(" and ", clash)} share the name '{clash.Key}'. Each jurisdiction needs its own.")
            : [.. loaded.Select(entry => entry.Jurisdiction)];
    }

    /// <param name="file">Its name and variables.</param>
    /// <param name="text">Its YAML.</param>
    /// <param name="folder">What its paths are relative to.</param>
    public static Jurisdiction Parse(YamlFile file, string text, string folder)
    {
        var root = file.Parse(text).Section(["name", "synthetic", "schedule", "model", "policy", .. SourceSections.Keys]);
        return new Jurisdiction
        {
            Name = Name(root.Required("name")),
            Text = text,
            Synthetic = root["synthetic"]?.Flag() ?? false,
            Schedule = ScheduleSection.Read(root["schedule"]),
            Ingest = SourceSections.Read(root, folder),
            Download = SourceSections.Download(root),
            Model = ModelSection.Read(root["model"]),
            Policy = PolicySection.Read(root["policy"]),
        };
    }

    private static string Name(Setting setting) =>
        setting.Text() is { Length: <= 64 } name && char.IsLetterOrDigit(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.')
            ? name
            : throw setting.IsNot("a name of up to 64 letters, digits, '-', '_' and '.' that starts with a letter or digit");
}

using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace EpiNet.Worker.Configuration;

/// <summary>One YAML file being read.</summary>
/// <param name="name">For messages.</param>
/// <param name="variable">Looks up <c>${VAR}</c>; null means that it is not set.</param>
internal sealed partial class YamlFile(string name, Func<string, string?> variable)
{
    private readonly SortedSet<string> declared = new(StringComparer.Ordinal);

    public string Name => name;

    /// <summary>The valid keys of every section that was read, as paths without list positions.</summary>
    public IReadOnlyCollection<string> DeclaredKeys => declared;

    /// <exception cref="UsageException">The file cannot be read.</exception>
    public static string ReadText(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"{path}: {(File.Exists(path) ? $"cannot be read: {error.Message}" : "no such file.")}");
        }
    }

    public string? Variable(string key) => variable(key);

    public void Declare(string section, IEnumerable<string> keys) =>
        declared.UnionWith(keys.Select(key => section == "" ? key : $"{Position().Replace(section, "")}.{key}"));

    public Setting Parse(string text)
    {
        // In {source: ${URL}} YAML would take the variable's braces for a mapping, so they are disguised while it parses.
        var stream = new YamlStream();
        try
        {
            stream.Load(new StringReader(Reference().Replace(text, "$$\uE000$1\uE001")));
            var scalars = stream.Documents.SelectMany(document => document.AllNodes).OfType<YamlScalarNode>();
            foreach (var scalar in scalars.Where(scalar => scalar.Value!.Contains('\uE000', StringComparison.Ordinal)))
            {
                scalar.Value = scalar.Value!.Replace('\uE000', '{').Replace('\uE001', '}');
            }
        }
        catch (YamlException error)
        {
            throw new UsageException($"{name}, line {error.Start.Line}: not valid YAML: {error.Message}");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new UsageException($"{name}: not valid YAML: {error.Message}");
        }

        if (stream.Documents is not [{ RootNode: YamlMappingNode root }])
        {
            throw new UsageException($"{name}, line 1: must hold one YAML document of keys and values.");
        }

        return new Setting(this, "", root);
    }

    [GeneratedRegex(@"\$\{([A-Za-z_][A-Za-z0-9_]*)\}")]
    public static partial Regex Reference();

    [GeneratedRegex(@"\[\d+\]")]
    private static partial Regex Position();
}

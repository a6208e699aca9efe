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
    private readonly SortedDictionary<string, string> used = new(StringComparer.Ordinal);
    private readonly List<(YamlScalarNode Node, string Text)> secrets = [];
    private readonly YamlStream stream = [];

    public string Name => name;

    /// <summary>Whether the text comes from the store, where it has no secrets.</summary>
    public bool IsStored { get; init; }

    /// <summary>The variables that were read, other than for secrets.</summary>
    public IReadOnlyDictionary<string, string> Variables => used;

    /// <summary>The valid keys of every section that was read, as paths without list positions.</summary>
    public IReadOnlyCollection<string> DeclaredKeys => declared;

    /// <exception cref="UsageException">The file cannot be read.</exception>
    public static string ReadText(string path)
    {
        using var reader = new StreamReader(new MemoryStream(UserFile.Read(path, YamlLimits.Mebibytes)));
        return reader.ReadToEnd();
    }

    public string? Variable(string key, bool secret = false) =>
        variable(key) is not { } value ? null
        : secret ? value
        : used[key] = value;

    /// <summary>Notes what may be kept of a secret value.</summary>
    public void StoreAs(YamlNode node, string text) => secrets.Add(((YamlScalarNode)node, text));

    /// <summary>Ends the reading. Comments go too, since an old URL with its token is often left in one.</summary>
    public string WithoutSecrets()
    {
        secrets.ForEach(secret => secret.Node.Value = secret.Text);
        foreach (var node in stream.Documents[0].AllNodes)
        {
            // In the flow style an empty value would be written as '', which is text and not absence.
            (node as YamlMappingNode)?.Style = YamlDotNet.Core.Events.MappingStyle.Block;
            (node as YamlSequenceNode)?.Style = YamlDotNet.Core.Events.SequenceStyle.Block;
        }

        using var text = new StringWriter { NewLine = "\n" };
        stream.Save(text, assignAnchors: false);
        var yaml = text.ToString();
        return yaml.EndsWith("\n...\n", StringComparison.Ordinal) ? yaml[..^"...\n".Length] : yaml;
    }

    public void Declare(string section, IEnumerable<string> keys) =>
        declared.UnionWith(keys.Select(key => section == "" ? key : $"{Position().Replace(section, "")}.{key}"));

    public Setting Parse(string text)
    {
        // In {source: ${URL}} YAML would take the variable's braces for a mapping, so they are disguised while it
        // parses.
        try
        {
            var disguised = Reference().Replace(text, "$$\uE000$1\uE001");
            YamlLimits.Check(name, disguised);
            stream.Load(new StringReader(disguised));
            var scalars = stream.Documents.SelectMany(document => document.AllNodes).OfType<YamlScalarNode>();
            if (
                scalars.FirstOrDefault(scalar => scalar.Value!.Contains('\uFFFD', StringComparison.Ordinal)) is
                { } garbled
            )
            {
                throw new UsageException(
                    $"{name}, line {garbled.Start.Line}: has a character that is not UTF-8. Save the file as UTF-8."
                );
            }

            foreach (var scalar in scalars.Where(scalar => scalar.Value!.Contains('\uE000', StringComparison.Ordinal)))
            {
                scalar.Value = scalar.Value!.Replace('\uE000', '{').Replace('\uE001', '}');
            }
        }
        catch (YamlException error)
        {
            // For a tab the parser gives the line where the section began.
            var tab = error.Message.Contains(" tab ", StringComparison.Ordinal)
                ? Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t'))
                : -1;
            throw new UsageException(
                $"{name}, line {Math.Max(error.Start.Line, tab + 1)}: not valid YAML: {error.Message}"
            );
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

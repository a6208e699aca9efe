using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;

namespace EpiNet.Worker.Tests;

/// <summary>Holds the code to the order of folders that docs/architecture.md shows.</summary>
public sealed partial class ArchitectureTests
{
    /// <summary>How the manual writes a project's own folder.</summary>
    private const string Top = "(top)";

    private static readonly Lazy<List<Use>> Uses = new(() => [.. CompiledUses().Union(ImportedUses())]);

    [Theory]
    [InlineData("Pipeline")]
    [InlineData("Ingest")]
    [InlineData("Worker")]
    public void A_folder_uses_only_folders_to_its_left(string project)
    {
        var rank = DocumentedRanks(project);
        var folders = Directory
            .GetDirectories(Checkout.PathTo($"src/{project}"))
            .Select(folder => Path.GetFileName(folder));
        var within = Uses
            .Value.Where(use => use.From.Project == project && use.To.Project == project && use.From != use.To)
            .ToList();

        Assert.Equal(folders.Except(["bin", "obj"]).Append(Top).Order(), rank.Keys.Order());
        Assert.NotEmpty(within);
        Assert.All(within, use =>
            Assert.True(rank[use.To.Name] < rank[use.From.Name], $"{use.By} in {use.From.Name} uses {use.To.Name}.")
        );
    }

    [Fact]
    public void Ingest_knows_only_the_input_types_of_the_science()
    {
        var used = Uses
            .Value.Where(use => use.From.Project == "Ingest" && use.To.Project == "Pipeline")
            .Select(use => use.To.Name);

        Assert.Equal(["Model", "Numerics"], used.Distinct().Order());
    }

    /// <summary>
    /// By folder: its place in the project's line, where a comma joins folders that do not use each other.
    /// </summary>
    private static Dictionary<string, int> DocumentedRanks(string project)
    {
        var manual = File.ReadAllText(Checkout.PathTo("docs/architecture.md"));
        var order = Regex.Match(manual, $@"^{project} +(.+(\n +<.+)*)", RegexOptions.Multiline).Groups[1].Value;
        return order
            .Split('<')
            .Index()
            .SelectMany(layer => layer.Item.Split(',').Select(folder => (folder.Trim(), layer.Index)))
            .ToDictionary();
    }

    private static IEnumerable<Use> CompiledUses()
    {
        Assembly[] projects =
        [
            Assembly.Load("EpiNet.Pipeline"),
            Assembly.Load("EpiNet.Ingest"),
            Assembly.Load("epinet"),
        ];
        return from type in new ArchLoader().LoadAssemblies(projects).Build().Types
            from dependency in type.Dependencies
            // The library takes type parameters of the same name for one type.
            where !dependency.Target.IsGenericParameter
            let user = Folder.Of(type.Namespace.FullName)
            let used = Folder.Of(dependency.Target.Namespace?.FullName)
            where user is not null && used is not null
            select new Use(user, used, type.Name);
    }

    /// <summary>A constant leaves no trace in compiled code, but its import does in the source.</summary>
    private static IEnumerable<Use> ImportedUses() =>
        from file in Directory.GetFiles(Checkout.PathTo("src"), "*.cs", SearchOption.AllDirectories)
        let text = File.ReadAllText(file)
        let user = Folder.Of(Namespace().Match(text).Groups[1].Value)
        where user is not null && !file.Contains("/obj/", StringComparison.Ordinal)
        from import in Import().Matches(text)
        select new Use(user, Folder.Of(import.Groups[1].Value)!, Path.GetFileName(file));

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^using (?:static )?(EpiNet\.[\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Import();

    private sealed record Use(Folder From, Folder To, string By);

    private sealed record Folder(string Project, string Name)
    {
        public static Folder? Of(string? name) =>
            name?.Split('.') switch
            {
                ["EpiNet", var project] => new Folder(project, Top),
                ["EpiNet", var project, var folder, ..] => new Folder(project, folder),
                _ => null,
            };
    }
}

using System.Text;
using System.Text.Json.Nodes;
using EpiNet.Worker.Solving;

namespace EpiNet.Worker.Tests.Solving;

/// <summary><c>solve</c>, from JSON to JSON.</summary>
internal static class Problems
{
    public static JsonNode Case(string name) =>
        JsonNode.Parse(File.ReadAllText(Checkout.PathTo($"tests/cases/{name}.json")))!;

    public static TheoryData<string> Named(string prefix) =>
        [
            .. Directory
                .GetFiles(Checkout.PathTo("tests/cases"), prefix + "*.json")
                .Select(path => Path.GetFileNameWithoutExtension(path))
                .Order(),
        ];

    public static JsonNode Solve(this JsonNode problem, string? method = null, int? step = null, int? seed = null) =>
        Solve(Encoding.UTF8.GetBytes(problem.ToJsonString()), new SolveOptions(method, step, seed));

    public static JsonNode Solve(byte[] problem, SolveOptions options)
    {
        using var output = new MemoryStream();
        ProblemFile.Solve("problem.json", problem, options, output, TimeProvider.System);
        return JsonNode.Parse(output.ToArray())!;
    }

    public static double Number(this JsonNode node, string name) => node[name]!.GetValue<double>();

    public static string Text(this JsonNode node, string name) => node[name]!.GetValue<string>();

    public static List<JsonNode> List(this JsonNode node, string name) =>
        [.. node[name]!.AsArray().Select(item => item!)];

    public static (string From, string To) Ends(this JsonNode link) => (link.Text("from"), link.Text("to"));

    public static Dictionary<string, int> Places(this JsonNode problem) =>
        problem.List("regions").Index().ToDictionary(region => region.Item.Text("id"), region => region.Index);
}

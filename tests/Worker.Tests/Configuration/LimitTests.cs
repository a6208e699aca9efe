using System.Text;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Solving;

namespace EpiNet.Worker.Tests.Configuration;

public sealed class LimitTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("brackets", "line 1: is nested deeper than the limit of 32 levels")]
    [InlineData("dashes", "line 2: is nested deeper than the limit of 32 levels")]
    [InlineData("chain", "line 33: is nested deeper than the limit of 32 levels")]
    [InlineData("laughs", "line 6: aliases repeat more than the limit of 100,000 values")]
    [InlineData("loop", "line 1: the alias *a is inside its own anchor")]
    [InlineData("size", "is larger than the limit of 1 MiB")]
    public void A_configuration_beyond_a_limit_is_refused(string kind, string message)
    {
        var text = kind switch
        {
            "brackets" => $"name: {new string('[', 50_000)}{new string(']', 50_000)}",
            "dashes" => "name:\n" + string.Concat(Enumerable.Repeat("- ", 50_000)),
            "chain" => Aliases(5000, copies: 1),
            "laughs" => Aliases(12, copies: 10),
            "loop" => "name: &a [*a]",
            _ => "#" + new string('x', 1 << 20),
        };
        var path = scratch.Write("a.yaml", text);
        Assert.Contains(message, Assert.Throws<UsageException>(() => ConfigurationFile.Load(path)).Message);

        static string Aliases(int lines, int copies) =>
            "a0: &a0 x\n"
            + string.Concat(
                Enumerable
                    .Range(1, lines)
                    .Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", copies))}]\n")
            );
    }

    [Fact]
    public void An_ordinary_alias_still_works()
    {
        var path = scratch.Write("a.yaml", "name: a\nregions: &file {source: a.csv}\nfeeds: [*file]");
        Assert.Equal("a.csv", ConfigurationFile.Load(path).Ingest.Feeds[0].Source.Name);
    }

    [Fact]
    public void A_deep_problem_is_called_deep()
    {
        var text = Encoding.UTF8.GetBytes("{\"problem\": " + new string('[', 50_000));
        var error = Assert.Throws<UsageException>(() =>
            ProblemFile.Solve("p.json", text, new SolveOptions(null, null, null), Stream.Null, TimeProvider.System)
        );
        Assert.Equal("p.json, line 1: is nested deeper than the limit of 64 levels.", error.Message);
    }

    public void Dispose() => scratch.Dispose();
}

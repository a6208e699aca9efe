using System.Text.RegularExpressions;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Reporting.Daily;

namespace EpiNet.Worker.Tests.Configuration;

/// <summary>The manual must name every key and metric that the program has.</summary>
public sealed partial class ReferenceTests
{
    private static readonly string Manual = string.Concat(
        Directory.GetFiles(Checkout.PathTo("docs"), "*.md").Select(File.ReadAllText)
    );

    [Fact]
    public void Every_configuration_key_is_in_the_manual()
    {
        // A section declares its keys when it is read, so each key found is offered a section and a list of sections in
        // turn.
        var keys = new HashSet<string>();
        for (var waiting = new Queue<string>([""]); waiting.TryDequeue(out var path); )
        {
            foreach (var key in KeysUnder(path, "{}").Concat(KeysUnder(path, "[{}]")).Where(keys.Add))
            {
                waiting.Enqueue(key);
            }
        }

        Assert.Superset(
            new HashSet<string> { "model.testing_bias.exponent", "feeds.columns.deaths", "policy.max_growth.from" },
            keys
        );
        Assert.All(keys.Where(key => !keys.Any(other => other.StartsWith(key + ".", StringComparison.Ordinal))), key =>
            Assert.True(Manual.Contains($"`{key}`", StringComparison.Ordinal), $"`{key}` is not in docs/")
        );
    }

    [Fact]
    public async Task The_report_lists_only_settings_that_are_keys()
    {
        using var scratch = new Scratch();
        var advice = await Cycles.ComputeAsync(SmallOutbreak.Write(scratch));
        var listed = SettingsList.Of(advice.Result).Select(setting => setting.Key).ToList();

        Assert.Contains("model.delay_days", listed);
        Assert.All(listed, key => Assert.Contains(key, KeysUnder(key[..key.LastIndexOf('.')], "{}")));
    }

    [Fact]
    public void Every_metric_is_in_the_manual()
    {
        var names = Directory
            .GetFiles(Checkout.PathTo("src/Worker/Telemetry"), "*.cs")
            .SelectMany(file => MetricName().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value)
            .ToList();
        Assert.Contains("epinet_growth_ratio", names);
        Assert.All(names, name =>
            Assert.True(Manual.Contains($"`{name}`", StringComparison.Ordinal), $"`{name}` is not in docs/")
        );
    }

    private static IReadOnlyCollection<string> KeysUnder(string path, string value)
    {
        var entries = new Dictionary<string, string>
        {
            ["name"] = "a",
            ["regions"] = "{source: a}",
            ["feeds"] = "[{source: a}]",
        };
        if (path.Split('.') is [not "" and var top, .. var rest])
        {
            var nested = rest.Reverse().Aggregate(value, (inner, key) => $"{{{key}: {inner}}}");
            entries[top] = top == "feeds" && rest.Length > 0 ? $"[{{source: a, {nested[1..]}]" : nested;
        }

        var file = new YamlFile("probe", _ => null);
        Assert.True(
            Record.Exception(() =>
                ConfigurationFile.Parse(
                    file,
                    string.Join('\n', entries.Select(entry => $"{entry.Key}: {entry.Value}")),
                    "."
                )
            )
                is null
                    or UsageException
        );
        return file.DeclaredKeys;
    }

    [GeneratedRegex("\"(epinet_[a-z0-9_]+)\"")]
    private static partial Regex MetricName();
}

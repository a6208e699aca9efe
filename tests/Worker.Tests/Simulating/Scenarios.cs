using EpiNet.Worker.Advising;
using EpiNet.Worker.Simulating;
using Microsoft.Extensions.Logging.Abstractions;

namespace EpiNet.Worker.Tests.Simulating;

/// <summary><c>simulate</c>, inside the test's process.</summary>
internal static class Scenarios
{
    public const string FourTiers =
        "hold_days: 14, levels: [{name: white, factor: 1}, {name: yellow, "
        + "factor: 0.8}, {name: orange, factor: 0.6}, {name: red, factor: 0.45}]";

    public static async Task<Simulation> RunAsync(string text, int seed = 1)
    {
        using var scratch = new Scratch();
        using var sources = new SourceAccess(TimeProvider.System, NullLogger<SourceAccess>.Instance);
        var (name, scenario) = await ScenarioFile.LoadAsync(
            scratch.Write("scenario.yaml", text),
            seed,
            sources,
            default
        );
        return Simulation.Run(name, scenario);
    }

    /// <summary>A shipped scenario, on Germany's states and their commuting.</summary>
    public static string OnGermany(string name) =>
        File.ReadAllText(Checkout.PathTo($"config/scenarios/{name}.yaml"))
            .Replace(
                "regions: {source: ../italy-regions.csv}",
                $$"""
                regions: {source: "{{Checkout.RealData("germany/regions.csv")}}"}
                mobility: {source: "{{Checkout.RealData("germany/mobility.csv")}}"}
                """,
                StringComparison.Ordinal
            );

    public static string FiveCountries(string more) =>
        $$"""
            regions: {source: "{{Checkout.PathTo("config/scenarios/five-countries-regions.csv")}}"}
            mobility: {source: "{{Checkout.PathTo("config/scenarios/five-countries-trips.csv")}}"}
            {{more}}
            """;
}

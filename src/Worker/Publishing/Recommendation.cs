using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Planning;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Running;

namespace EpiNet.Worker.Publishing;

/// <summary>How the optimiser ended.</summary>
internal sealed record SolverSummary(string Status, double Gap, int Iterations);

/// <summary><c>recommendation.json</c>. Fields may be added within a format; none is renamed or removed.</summary>
internal sealed record Recommendation
{
    public const string FileName = "recommendation.json";

    /// <summary>The relaxed encoder keeps accents and apostrophes readable. The file is never pasted into a page.</summary>
    private static readonly RecommendationJson Json =
        new(new JsonSerializerOptions(RecommendationJson.Default.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    public int Format { get; init; } = 1;

    public required string Name { get; init; }

    public required DateOnly AsOf { get; init; }

    public required int Revision { get; init; }

    public required string Status { get; init; }

    public required bool GoalMet { get; init; }

    public required double Cost { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required ByScenario Growth { get; init; }

    public required ByScenario ReproductionNumber { get; init; }

    public required double ReproductionFloor { get; init; }

    public required string Goal { get; init; }

    public required double MaxGrowth { get; init; }

    public required double? GrowthInScope { get; init; }

    public required IReadOnlyList<string> UnreachableRegions { get; init; }

    public required SolverSummary Solver { get; init; }

    public Interval? ReproductionInterval { get; init; }

    public double? ContinuousCost { get; init; }

    public GoalChance? Probability { get; init; }

    public ReleaseCheck? Release { get; init; }

    public IReadOnlyList<Level>? Levels { get; init; }

    public required string Mixing { get; init; }

    public required string Baseline { get; init; }

    public required bool Synthetic { get; init; }

    public required string Version { get; init; }

    public required string Fingerprint { get; init; }

    public static Recommendation Of(Advice advice)
    {
        var (result, plan) = (advice.Result, advice.Result.Plan);
        return new Recommendation
        {
            Name = advice.Jurisdiction.Name,
            AsOf = result.AsOf,
            Revision = advice.Revision,
            Status = advice.Degraded ? "degraded" : "ok",
            GoalMet = plan.GoalMet,
            Cost = plan.Cost,
            Warnings = [.. advice.Warnings.Select(warning => warning.Text)],
            Growth = result.Spread.Growth,
            ReproductionNumber = result.Spread.Reproduction,
            ReproductionFloor = plan.Ranking.Floor,
            Goal = Choice.Name(result.Inputs.Policy.Goal),
            MaxGrowth = plan.MaxGrowth,
            GrowthInScope = plan.GrowthInScope,
            UnreachableRegions = [.. plan.Unreachable.Select(i => result.Regions[i].Id)],
            Solver = new SolverSummary(Choice.Name(plan.Status), plan.Gap, plan.Iterations),
            ReproductionInterval = result.Assessment.ReproductionInterval,
            ContinuousCost = plan.ContinuousCost,
            Probability = result.Assessment.Chance,
            Release = result.Assessment.Release,
            Levels = result.Inputs.Policy.Levels,
            Mixing = Choice.Name(result.Inputs.Network.Source),
            Baseline = result.Inputs.Applied is null ? "today" : "applied",
            Synthetic = advice.Jurisdiction.Synthetic,
            Version = ProgramVersion.Text,
            Fingerprint = advice.Fingerprint,
        };
    }

    /// <summary>Null for a file that is missing or damaged.</summary>
    public static Recommendation? Parse(byte[]? json)
    {
        try
        {
            return json is null ? null : JsonSerializer.Deserialize(json, Json.Recommendation);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public byte[] ToJson() => [.. JsonSerializer.SerializeToUtf8Bytes(this, Json.Recommendation), (byte)'\n'];
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true, NewLine = "\n")]
[JsonSerializable(typeof(Recommendation))]
internal sealed partial class RecommendationJson : JsonSerializerContext;

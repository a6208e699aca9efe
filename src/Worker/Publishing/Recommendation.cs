using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Publishing;

/// <summary><c>recommendation.json</c>. Fields may be added within a format; none is renamed or removed.</summary>
internal sealed record Recommendation
{
    public const string FileName = "recommendation.json";

    /// <summary>
    /// The relaxed encoder keeps accents and apostrophes readable. The file is never pasted into a page.
    /// </summary>
    private static readonly RecommendationJson Json = new(
        new JsonSerializerOptions(RecommendationJson.Default.Options)
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }
    );

    public int Format { get; init; } = 1;

    public required string Name { get; init; }

    public required DateOnly AsOf { get; init; }

    public required int Revision { get; init; }

    public required string Status { get; init; }

    public required bool GoalMet { get; init; }

    public required double Cost { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required PublishedScenarios Growth { get; init; }

    public required PublishedScenarios ReproductionNumber { get; init; }

    public required double ReproductionFloor { get; init; }

    public required string Goal { get; init; }

    public required double MaxGrowth { get; init; }

    public required double? GrowthInScope { get; init; }

    public required IReadOnlyList<string> UnreachableRegions { get; init; }

    public required SolverSummary Solver { get; init; }

    public PublishedInterval? ReproductionInterval { get; init; }

    public double? ContinuousCost { get; init; }

    public PublishedChances? Probability { get; init; }

    public PublishedRelease? Release { get; init; }

    public IReadOnlyList<PublishedTier>? Levels { get; init; }

    public required string Mixing { get; init; }

    public required string Baseline { get; init; }

    public required bool Synthetic { get; init; }

    public required string Version { get; init; }

    public required string Fingerprint { get; init; }

    /// <summary>The days that one report covers. Null in the files of 0.1.0, which are all daily.</summary>
    public int? PeriodDays { get; init; }

    /// <summary>R for the whole jurisdiction. Null in the files of 0.1.0.</summary>
    public PublishedReproduction? OverallReproduction { get; init; }

    /// <summary>A declared factor acts as itself to this power. Null until reports show any measure.</summary>
    public double? Compliance { get; init; }

    /// <summary>How fast transmission changes by itself in this feed.</summary>
    public double? DriftSpeed { get; init; }

    /// <summary>Null in the files of 0.1.0 and 0.2.0.</summary>
    public PublishedOutbreak? Outbreak { get; init; }

    /// <summary>Null unless the policy has one.</summary>
    public PublishedCeiling? Ceiling { get; init; }

    /// <summary>Null in the files of 0.1.0.</summary>
    public IReadOnlyList<PublishedOption>? Options { get; init; }

    /// <summary>The fitted link for each target of <c>hospital.csv</c>. Null without any.</summary>
    public IReadOnlyList<PublishedLink>? Hospitals { get; init; }

    /// <summary>Null in the files of 0.1.0 and 0.2.0.</summary>
    public PublishedChanges? Changes { get; init; }

    public static Recommendation Of(Advice advice)
    {
        var result = advice.Result;
        var plan = advice.Result.Plan;
        return new Recommendation
        {
            Name = advice.Jurisdiction.Name,
            AsOf = result.AsOf,
            Revision = advice.Revision,
            Status = advice.Status,
            GoalMet = plan.GoalMet,
            Cost = plan.Cost,
            Warnings = [.. advice.Warnings.Select(warning => warning.Text)],
            Growth = PublishedScenarios.Of(result.Spread.Growth),
            ReproductionNumber = PublishedScenarios.Of(result.Spread.Reproduction),
            ReproductionFloor = plan.Ranking.Floor,
            Goal = Choice.Name(result.Inputs.Policy.Goal),
            MaxGrowth = plan.MaxGrowth,
            GrowthInScope = plan.GrowthInScope,
            UnreachableRegions = [.. plan.Unreachable.Select(i => result.Regions[i].Id)],
            Solver = new SolverSummary(Choice.Name(plan.Status), plan.Gap, plan.Iterations),
            ReproductionInterval = PublishedInterval.Of(result.Assessment.ReproductionInterval),
            ContinuousCost = plan.ContinuousCost,
            Probability = PublishedChances.Of(result.Assessment.Chance),
            Release = PublishedRelease.Of(result.Assessment.Release),
            Levels = [.. result.Inputs.Policy.Tiers.Select(PublishedTier.Of)],
            Mixing = Choice.Name(result.Inputs.Network.Source),
            Baseline = result.Inputs.Applied is null ? "today" : "applied",
            Synthetic = advice.Jurisdiction.Synthetic,
            Version = ProgramVersion.Text,
            Fingerprint = advice.Fingerprint,
            Changes = PublishedChanges.Of(advice),
            Outbreak = PublishedOutbreak.Of(result),
            Ceiling = PublishedCeiling.Of(result),
            Options = [.. result.Options.Select(PublishedOption.Of)],
            Hospitals = result.Hospitals?.Targets().Select(PublishedLink.Of).ToList(),
            PeriodDays = (int)result.Inputs.Observations.Period,
            OverallReproduction = PublishedReproduction.Of(result.Estimate.OverallReproduction()),
            Compliance = result.Estimate.HasLearntEffects ? result.Estimate.Effects.Compliance : null,
            DriftSpeed = result.Estimate.Posterior.Drift.Speed,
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

    /// <summary>Builds what the serializer knows of these types, which takes a tenth of a small cycle the first time.</summary>
    public static void PrepareJson()
    {
        Json.Recommendation.MakeReadOnly();
        PartFingerprintsJson.Default.PartFingerprints.MakeReadOnly();
    }

    public byte[] ToJson() => [.. JsonSerializer.SerializeToUtf8Bytes(this, Json.Recommendation), (byte)'\n'];
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    NewLine = "\n"
)]
[JsonSerializable(typeof(Recommendation))]
internal sealed partial class RecommendationJson : JsonSerializerContext;

using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Solving;

internal enum ProblemKind
{
    MinCost,
    MinGrowth,
    LinkRemoval,
    Traffic,
    DelayedTraffic,
}

/// <summary>One optimisation problem, from JSON to JSON.</summary>
internal static class ProblemFile
{
    public const int MostMebibytes = 256;

    private const int MostLevels = 64;

    /// <exception cref="UsageException">The problem is malformed.</exception>
    public static void Solve(string name, byte[] content, SolveOptions options, Stream output, TimeProvider time)
    {
        using var document = Parse(name, content);
        var problem =
            document.RootElement.ValueKind == JsonValueKind.Object
                ? new Field(name, null, 0, document.RootElement)
                : throw new UsageException($"{name}: must hold one JSON object, with a member 'problem'.");
        var kind = problem.OneOf<ProblemKind>("problem");
        var solve = kind switch
        {
            ProblemKind.MinCost or ProblemKind.MinGrowth => AllocationFormat.Read(problem, kind, options),
            ProblemKind.LinkRemoval => LinkRemovalFormat.Read(problem, options),
            ProblemKind.Traffic => TrafficFormats.ReadLimits(problem, options),
            _ => TrafficFormats.ReadRedesign(problem, options),
        };

        var start = time.GetTimestamp();
        var answer = solve();
        var seconds = time.GetElapsedTime(start).TotalSeconds;

        using (
            var json = new Utf8JsonWriter(
                output,
                new JsonWriterOptions
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartObject();
            json.WriteString("problem", Choice.Name(kind));
            json.WriteString("status", Choice.Name(answer.Status));
            json.WriteNumber("seconds", seconds);
            answer.WriteMembers(json);
            json.WriteEndObject();
        }

        output.WriteByte((byte)'\n');
    }

    private static JsonDocument Parse(string name, byte[] content)
    {
        // Windows tools write a byte-order mark, and some write UTF-16.
        if (content is [0xEF or 0xFF or 0xFE, ..])
        {
            using var reader = new StreamReader(new MemoryStream(content), detectEncodingFromByteOrderMarks: true);
            content = Encoding.UTF8.GetBytes(reader.ReadToEnd());
        }

        try
        {
            return JsonDocument.Parse(
                content,
                new JsonDocumentOptions
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    AllowDuplicateProperties = false,
                    MaxDepth = MostLevels,
                }
            );
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var place = error is JsonException { LineNumber: { } line } ? $", line {line + 1}" : "";
            var cause = error.Message.Contains("maximum configured depth", StringComparison.Ordinal)
                ? $"is nested deeper than the limit of {MostLevels} levels."
                : $"not valid JSON: {error.Message.Split(" LineNumber")[0]}";
            throw new UsageException($"{name}{place}: {cause}");
        }
    }
}

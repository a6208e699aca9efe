using System.Text.Json;
using EpiNet.Pipeline.Allocation;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Solving;

/// <summary>A solved problem: its status, and a way to write the rest.</summary>
internal sealed record Answer(SolverStatus Status, Action<Utf8JsonWriter> WriteMembers);

/// <summary>The flags of <c>solve</c>. Each overrides the problem file's member of the same name.</summary>
internal sealed record SolveOptions(string? Method = null, int? Step = null, int? Seed = null)
{
    /// <summary>The enumeration's first value is the default.</summary>
    public T MethodOf<T>(Field problem)
        where T : struct, Enum =>
        Method is null
            ? problem.Has("method")
                ? problem.OneOf<T>("method")
                : default
            : Choice.Parse<T>(Method)
                ?? throw new UsageException(
                    $"--method: '{Method}' is not one of {Choice.Names<T>()}, "
                        + $"the methods for {problem.Text("problem")}."
                );
}

internal static class JsonWriting
{
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}

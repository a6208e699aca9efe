using System.Text.Json;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Formats;

/// <summary>
/// Streams the objects of a JSON array, which is the whole file or a property of its one object, or those of JSON
/// Lines.
/// </summary>
internal sealed class JsonRecords(string name, Stream text, bool areLines) : IDisposable
{
    public static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.JsonDepth,
    };

    private readonly byte[] buffer = new byte[Limits.LineBytes];
    private JsonReaderState state = new(Options with { AllowMultipleValues = areLines });
    private (int Start, int End) unread;
    private Range record;
    private int recordDepth = areLines ? 0 : -1;
    private int counted;
    private bool ended;

    /// <summary>The property that holds the current record's array, or empty.</summary>
    public string Array { get; private set; } = "";

    public long Line { get; private set; } = 1;

    public ReadOnlySpan<byte> Record => buffer.AsSpan(record);

    /// <summary>Whether a text starts with one whole object and goes on with another.</summary>
    public static bool AreLines(ReadOnlySpan<byte> start)
    {
        var reader = new Utf8JsonReader(start, isFinalBlock: false, new JsonReaderState(Options));
        try
        {
            return reader.Read()
                && reader.TokenType == JsonTokenType.StartObject
                && reader.TrySkip()
                && start[(int)reader.BytesConsumed..].TrimStart(" \t\r\n"u8) is [(byte)'{', ..];
        }
        catch (JsonException)
        {
            // Reading the records will say where.
            return false;
        }
    }

    public bool Next()
    {
        try
        {
            while (!FindRecord())
            {
                if (ended)
                {
                    return false;
                }

                Refill();
            }

            return true;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var cause = error.Message.Contains("maximum configured depth", StringComparison.Ordinal)
                ? $"the JSON is nested deeper than the limit of {Limits.JsonDepth} levels"
                : "not well-formed JSON. The file may be cut short";
            throw new UnusableDataException(
                $"{name}, line {(error as JsonException)?.LineNumber + 1 ?? Line}: {cause}."
            );
        }
    }

    public void Dispose() => text.Dispose();

    private bool FindRecord()
    {
        var start = unread.Start;
        var reader = new Utf8JsonReader(buffer.AsSpan(start..unread.End), ended, state);
        while (reader.Read())
        {
            var opening = start + (int)reader.TokenStartIndex;
            var isRecord = reader.TokenType == JsonTokenType.StartObject && reader.CurrentDepth == recordDepth;
            if (isRecord && !reader.TrySkip())
            {
                return false;
            }

            state = reader.CurrentState;
            unread.Start = start + (int)reader.BytesConsumed;
            if (isRecord)
            {
                CountLines(opening);
                record = opening..unread.Start;
                return true;
            }

            if (reader.TokenType == JsonTokenType.StartArray && recordDepth < 0 && reader.CurrentDepth <= 2)
            {
                recordDepth = reader.CurrentDepth + 1;
            }
            else if (reader.TokenType == JsonTokenType.EndArray && reader.CurrentDepth + 1 == recordDepth)
            {
                recordDepth = -1;
            }
            else if (reader.TokenType == JsonTokenType.PropertyName && recordDepth < 0)
            {
                Array = reader.GetString()!;
            }
        }

        state = reader.CurrentState;
        unread.Start = start + (int)reader.BytesConsumed;
        return false;
    }

    private void Refill()
    {
        CountLines(unread.Start);
        var kept = unread.End - unread.Start;
        if (kept == buffer.Length)
        {
            throw new UnusableDataException(
                $"{name}, line {Line}: a record is longer than the limit of {Limits.LineBytes >> 20} MiB."
            );
        }

        buffer.AsSpan(unread.Start, kept).CopyTo(buffer);
        var read = text.ReadAtLeast(buffer.AsSpan(kept), buffer.Length - kept, throwOnEndOfStream: false);
        unread = (0, kept + read);
        counted = 0;
        ended = kept + read < buffer.Length;
    }

    private void CountLines(int upTo)
    {
        Line += buffer.AsSpan(counted..upTo).Count((byte)'\n');
        counted = upTo;
    }
}

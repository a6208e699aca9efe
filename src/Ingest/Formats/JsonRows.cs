using System.Text;
using System.Text.Json;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Formats;

/// <summary>
/// A JSON array of records as a table. Its header is every key that some record has; a nested key is
/// <c>outer.inner</c>.
/// </summary>
internal sealed class JsonRows : BufferedRows
{
    private readonly string name;
    private readonly JsonRecords records;
    private readonly Keys keys;
    private long number = -1;

    private JsonRows(string name, JsonRecords records, Keys keys) =>
        (this.name, this.records, this.keys) = (name, records, keys);

    public override string Place => $"line {records.Line} (record {number})";

    /// <summary>Reads the file once for its arrays and their keys.</summary>
    public static IEnumerable<Sheet> Sheets(string name, Func<Stream> open, bool areLines)
    {
        var arrays = new Dictionary<string, Keys>();
        using (var scan = Records())
        {
            while (scan.Next())
            {
                var keys = arrays.GetValueOrDefault(scan.Array) ?? (arrays[scan.Array] = new Keys(scan.Array));
                Walk(name, scan, keys, null);
                if (keys.Names.Count > Limits.Columns || arrays.Count > Sheet.Most)
                {
                    throw new UnusableDataException(
                        $"{name}, line {scan.Line}: "
                            + $"more than the limit of {Limits.Columns:N0} keys or {Sheet.Most} arrays."
                    );
                }
            }
        }

        return arrays.Count > 0
            ? arrays.Values.Select(keys => new Sheet(keys.Array, () => new JsonRows(name, Records(), keys)))
            : throw new UnusableDataException(
                $"{name}: is JSON, but holds no array of records. It may be a server's error message."
            );

        JsonRecords Records() => new(name, open(), areLines);
    }

    public override bool Read()
    {
        StartRow(keys.Names.Count);
        if (++number == 0)
        {
            keys.Names.ForEach(key => Set(keys.Columns[key], key));
            return true;
        }

        while (records.Next())
        {
            if (records.Array == keys.Array)
            {
                Walk(name, records, keys, this);
                return true;
            }
        }

        return false;
    }

    public override void Dispose() => records.Dispose();

    private static void Walk(string name, JsonRecords records, Keys keys, JsonRows? into)
    {
        var reader = new Utf8JsonReader(records.Record, JsonRecords.Options);
        try
        {
            reader.Read();
            Walk(ref reader, "", keys, into);
        }
        catch (InvalidOperationException)
        {
            throw new UnusableDataException($"{name}, line {records.Line}: a JSON text is not valid Unicode.");
        }
    }

    private static void Walk(ref Utf8JsonReader reader, string prefix, Keys keys, JsonRows? into)
    {
        for (var expected = 0; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; )
        {
            // Records nearly always repeat their keys in order, which spares a string a cell.
            var isExpected =
                prefix == "" && expected < keys.Names.Count && reader.ValueTextEquals(keys.Bytes[expected]);
            var key = isExpected ? keys.Names[expected] : prefix + reader.GetString();
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                Walk(ref reader, key + ".", keys, into);
                continue;
            }

            var column = isExpected ? expected : keys.Column(key);
            expected = column + 1;
            if (reader.TokenType == JsonTokenType.StartArray)
            {
                reader.Skip();
                into?.Set(column, "[...]");
            }
            else if (reader.ValueIsEscaped)
            {
                into?.Set(column, reader.GetString()!);
            }
            else if (reader.TokenType != JsonTokenType.Null)
            {
                into?.Set(column, reader.ValueSpan, reader.TokenType == JsonTokenType.Number);
            }
        }
    }

    private sealed record Keys(string Array)
    {
        public List<string> Names { get; } = [];

        public List<byte[]> Bytes { get; } = [];

        public Dictionary<string, int> Columns { get; } = [];

        public int Column(string key)
        {
            if (Columns.TryAdd(key, Names.Count))
            {
                Names.Add(key);
                Bytes.Add(Encoding.UTF8.GetBytes(key));
            }

            return Columns[key];
        }
    }
}

using System.Buffers;
using System.Text;
using System.Text.Json;

namespace EpiNet.Worker.Reporting.Markup;

/// <summary>
/// Nested lists for a page's script, as <c>[data, texts]</c> in JSON. Each text is kept once, and stands in the data as
/// its index. The writer escapes <c>&lt;</c>, so no text can end the element that holds them.
/// </summary>
internal sealed class PageData : IDisposable
{
    private readonly ArrayBufferWriter<byte> bytes = new();
    private readonly OrderedDictionary<string, int> texts = [];
    private readonly Utf8JsonWriter json;

    public PageData()
    {
        json = new Utf8JsonWriter(bytes);
        Open();
    }

    public PageData Open()
    {
        json.WriteStartArray();
        return this;
    }

    public PageData Close()
    {
        json.WriteEndArray();
        return this;
    }

    public PageData Add(string text)
    {
        texts.TryAdd(text, texts.Count, out var index);
        return Add(index);
    }

    /// <summary>What is unknown is null.</summary>
    public PageData Add(double value, int digits = 0)
    {
        if (!(Math.Abs(value) < 1e15))
        {
            json.WriteNullValue();
        }
        else if (digits == 0)
        {
            json.WriteNumberValue((long)Math.Round(value));
        }
        else
        {
            json.WriteNumberValue(Math.Round(value, digits));
        }

        return this;
    }

    public PageData Add(double[] values, int digits)
    {
        Open();
        foreach (var value in values)
        {
            Add(value, digits);
        }

        return Close();
    }

    /// <summary>Nothing can be added after it.</summary>
    public string Finish()
    {
        Open();
        foreach (var text in texts.Keys)
        {
            json.WriteStringValue(text);
        }

        Close().Close();
        json.Flush();
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    public void Dispose() => json.Dispose();
}

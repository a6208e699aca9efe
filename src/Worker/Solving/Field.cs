using System.Text.Json;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Solving;

/// <summary>
/// A JSON object in a problem file. Reading a member of the wrong kind fails with the file and the member's path.
/// </summary>
/// <param name="File">For messages.</param>
/// <param name="List">The list that the object is in, or null for the whole problem.</param>
/// <param name="Index">Its place there, from 0.</param>
/// <param name="Element">The object.</param>
internal readonly record struct Field(string File, string? List, int Index, JsonElement Element)
{
    /// <summary>Beyond this, products of a few inputs overflow.</summary>
    private const double Largest = 1e100;

    public bool Has(string name) =>
        Element.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null;

    public double Number(string name, Func<double, bool> isValid, string expectation) =>
        Member(name) is { ValueKind: JsonValueKind.Number } member
        && member.TryGetDouble(out var value)
        && Math.Abs(value) < Largest
        && isValid(value)
            ? value
            : throw IsNot(name, expectation);

    public double NonNegative(string name) => Number(name, static value => value >= 0, "a number, 0 or more");

    public double Positive(string name) => Number(name, static value => value > 0, "a number above 0");

    public double Share(string name) => Number(name, static value => value is >= 0 and <= 1, "a number from 0 to 1");

    public int Whole(string name, int least) =>
        (int)
            Math.Min(
                int.MaxValue,
                Number(name, value => double.IsInteger(value) && value >= least, $"a whole number, {least} or more")
            );

    public bool Flag(string name) =>
        Member(name).ValueKind is JsonValueKind.True or JsonValueKind.False
            ? Member(name).GetBoolean()
            : throw IsNot(name, "true or false");

    public string Text(string name)
    {
        try
        {
            return
                Member(name) is { ValueKind: JsonValueKind.String } member && member.GetString() is { Length: > 0 } text
                ? text
                : throw IsNot(name, "a text");
        }
        catch (InvalidOperationException)
        {
            throw Fault(name, "is not valid Unicode");
        }
    }

    public T OneOf<T>(string name)
        where T : struct, Enum => Choice.Parse<T>(Text(name)) ?? throw IsNot(name, $"one of {Choice.Names<T>()}");

    /// <summary>Two members that bound a range.</summary>
    public (double Min, double Max) Range(string min, string max, Func<Field, string, double> read)
    {
        var range = (read(this, min), read(this, max));
        return range.Item1 <= range.Item2 ? range : throw Fault(min, $"{range.Item1} is above {max}, {range.Item2}");
    }

    public Field[] Objects(string name)
    {
        var file = File;
        Field[] items =
            Member(name).ValueKind == JsonValueKind.Array
                ? [.. Member(name).EnumerateArray().Select((item, index) => new Field(file, name, index, item))]
                : throw IsNot(name, "a list");
        var wrong = Array.FindIndex(items, item => item.Element.ValueKind != JsonValueKind.Object);
        return wrong >= 0 ? throw Fault($"{name}[{wrong}]", "is not an object") : items;
    }

    public UsageException Fault(string name, string cause) =>
        new($"{File}: {(List is null ? "" : $"{List}[{Index}].")}{name}: {cause}.");

    private UsageException IsNot(string name, string expectation) =>
        Fault(
            name,
            $"{(Member(name).GetRawText() is { Length: <= 60 } text ? text : "the value")} is not {expectation}"
        );

    private JsonElement Member(string name) =>
        Element.TryGetProperty(name, out var member) ? member : throw Fault(name, "is missing");
}

using System.Text.Json;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Shapes;

/// <summary>One feature of a GeoJSON file, or one geometry of a TopoJSON object.</summary>
/// <param name="Place">Its file and number, for messages.</param>
/// <param name="Object">The TopoJSON object that it is in, or else empty.</param>
/// <param name="Labels">Its id and properties, by name.</param>
/// <param name="Pieces">Empty if it has no area.</param>
internal sealed record Shape(
    string Place,
    string Object,
    IReadOnlyDictionary<string, string> Labels,
    IReadOnlyList<Piece> Pieces
)
{
    /// <summary>The name of a shape's own id among its labels, unless a property has that name.</summary>
    public const string OwnId = "id";

    /// <exception cref="UnusableDataException">It is not what the format says.</exception>
    public static Shape Read(JsonElement element, string place, string topoObject, GeometryReader geometries)
    {
        try
        {
            var geometry = element.TryGetProperty("geometry", out var inner) ? inner : element;
            return new Shape(place, topoObject, LabelsOf(element), geometries.Read(geometry));
        }
        catch (FormatException fault)
        {
            throw new UnusableDataException($"{place}: {fault.Message}.", fault);
        }
        catch (InvalidOperationException fault)
        {
            throw new UnusableDataException($"{place}: is not a shape with a type and lists of coordinates.", fault);
        }
    }

    private static Dictionary<string, string> LabelsOf(JsonElement element)
    {
        var labels = new Dictionary<string, string>();
        if (element.TryGetProperty(OwnId, out var id))
        {
            Add(OwnId, id);
        }

        if (element.TryGetProperty("properties", out var properties) && properties.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in properties.EnumerateObject())
            {
                Add(property.Name, property.Value);
            }
        }

        return labels;

        void Add(string name, JsonElement value)
        {
            // Some portals wrap every property in a list of one.
            var only = value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 1 ? value[0] : value;
            if (
                only.ValueKind is JsonValueKind.String or JsonValueKind.Number
                && only.ToString().Trim() is not "" and var text
            )
            {
                labels[name] = text;
            }
        }
    }
}

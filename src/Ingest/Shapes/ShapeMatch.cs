using EpiNet.Ingest.Settings;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Shapes;

/// <summary>One way to tell which region each shape is: by one label, in one object.</summary>
/// <param name="Label">The id or property.</param>
/// <param name="Shapes">Those of the object.</param>
/// <param name="Regions">By shape. Null where it matches none.</param>
internal sealed record ShapeMatch(string Label, IReadOnlyList<Shape> Shapes, IReadOnlyList<int?> Regions)
{
    /// <summary>Each label is tried on every shape, so only the first of an object's are.</summary>
    private const int MostLabels = 500;

    /// <summary>
    /// Higher is better. A name beats a number, which may be a mere row number, and then a whole region beats its
    /// parts.
    /// </summary>
    private (int Regions, bool IsName, int Fewness) Merit { get; } =
        (
            Regions.OfType<int>().Distinct().Count(),
            Shapes.Any(shape => shape.Labels.GetValueOrDefault(Label)?.Any(char.IsLetter) == true),
            -Shapes.Count
        );

    /// <summary>The way that finds the most regions, among those that the settings allow.</summary>
    /// <exception cref="UnusableDataException">None finds any, or two equal ones disagree.</exception>
    public static ShapeMatch Best(IReadOnlyList<Shape> shapes, BoundarySettings settings, RegionIndex regions)
    {
        var name = settings.Source.Name;
        var objects = Objects(shapes, settings);
        var ways = objects
            .SelectMany(members =>
                LabelsOf(members)
                    .Where(label => Allows(settings.Id, label))
                    .Select(label => By(label, members, regions))
            )
            .OrderByDescending(way => way.Merit)
            .ToList();
        if (ways is not [{ Merit.Regions: > 0 } best, ..])
        {
            var sample = objects[0]
                [0]
                .Labels.Select(label => Table.Shortened($"{label.Key}: {label.Value}"))
                .DefaultIfEmpty("no id and no properties");
            var cause =
                settings.Id is null ? "no id or property names a configured region"
                : ways.Count == 0 ? $"no shape has the property '{settings.Id}' (boundaries.id)"
                : $"the property '{settings.Id}' (boundaries.id) names no configured region";
            throw new UnusableDataException(
                $"{name}: {cause}, such as '{regions.Regions[0].Id}'. The first shape has {Warning.Listing(sample, most: 12)}. "
                    + "Other spellings go in the regions file's aliases."
            );
        }

        return ways.Find(other => other.Merit == best.Merit && other.Contradicts(best)) is { } rival
            ? throw new UnusableDataException(
                $"{name}: '{Table.Shortened(best.Label)}' and '{Table.Shortened(rival.Label)}' both name the regions, but "
                    + "give them different shapes. Set boundaries.id to the right one."
            )
            : best;
    }

    private static List<List<Shape>> Objects(IReadOnlyList<Shape> shapes, BoundarySettings settings)
    {
        var all = shapes.Where(shape => shape.Pieces.Count > 0).GroupBy(shape => shape.Object).ToList();
        var allowed = all.FindAll(members => Allows(settings.Object, members.Key));
        var cause =
            all.Count == 0 ? "has no polygons"
            : all is [{ Key: "" }] ? "is GeoJSON, which has no objects. Remove boundaries.object"
            : $"has no object '{settings.Object}' (boundaries.object), only "
                + Warning.Listing(all.Select(members => $"'{Table.Shortened(members.Key)}'"));
        return allowed.Count > 0
            ? allowed.ConvertAll(members => members.ToList())
            : throw new UnusableDataException($"{settings.Source.Name}: {cause}.");
    }

    private static bool Allows(string? setting, string name) =>
        setting is null || setting.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<string> LabelsOf(List<Shape> shapes) =>
        shapes.SelectMany(shape => shape.Labels.Keys).Distinct().Take(MostLabels);

    private static ShapeMatch By(string label, List<Shape> shapes, RegionIndex regions) =>
        new(
            label,
            shapes,
            [.. shapes.Select(shape => shape.Labels.TryGetValue(label, out var text) ? regions.Only(text) : null)]
        );

    private bool Contradicts(ShapeMatch other) =>
        Shapes == other.Shapes
        && Regions.Zip(other.Regions).Any(pair => pair is (int one, int another) && one != another);
}

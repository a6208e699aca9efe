namespace EpiNet.Worker.Reporting.Maps;

/// <summary>What one region shows on one layer.</summary>
/// <param name="Grade">Its entry in the layer's legend, or null if it is unknown.</param>
/// <param name="Value">What regions are ranked by; at least 0.</param>
/// <param name="Label">A few characters that say what the colour says.</param>
internal readonly record struct Reading(int? Grade, double Value, string Label)
{
    public static Reading Unknown { get; } = new(null, 0, "?");
}

/// <summary>One thing that the map can show.</summary>
/// <param name="Key">The letter by which the style sheet knows it.</param>
/// <param name="Name">On its button.</param>
/// <param name="Caption">What it is, with its unit.</param>
/// <param name="Legend">By grade, from the lowest; at most <see cref="Grades"/>.</param>
/// <param name="Regions">In the network's order.</param>
internal sealed record Layer(
    char Key,
    string Name,
    string Caption,
    IReadOnlyList<string> Legend,
    IReadOnlyList<Reading> Regions
)
{
    public const int Grades = 5;

    /// <summary>A region's reading where there is room for words. Null if its label says all.</summary>
    public Func<int, string>? Describe { get; init; }

    /// <summary>Grades values by the steps that they have reached.</summary>
    /// <param name="key">As in the record.</param>
    /// <param name="name">As in the record.</param>
    /// <param name="caption">As in the record.</param>
    /// <param name="values">By region. NaN is unknown.</param>
    /// <param name="steps">Rising: where each grade after the first begins.</param>
    /// <param name="show">Writes a value.</param>
    public static Layer Stepped(
        char key,
        string name,
        string caption,
        IEnumerable<double> values,
        double[] steps,
        Func<double, string> show
    ) =>
        new(
            key,
            name,
            caption,
            [
                $"under {show(steps[0])}",
                .. steps.Zip(steps.Skip(1), (from, to) => $"{show(from)} to {show(to)}"),
                $"{show(steps[^1])} or more",
            ],
            [
                .. values.Select(value =>
                    double.IsFinite(value)
                        ? new Reading(steps.Count(step => value >= step), value, show(value))
                        : Reading.Unknown
                ),
            ]
        );

    /// <summary>The class that gives a grade its fill.</summary>
    public string ClassOf(int? grade) => grade is null ? $"{Key}x" : $"{Key}{grade}";
}

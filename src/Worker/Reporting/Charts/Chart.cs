using EpiNet.Worker.Reporting.Markup;

namespace EpiNet.Worker.Reporting.Charts;

/// <summary>How a series is drawn. Each has its own dash or marker as well as its own colour.</summary>
internal enum Stroke
{
    /// <summary>Black, with dots: what was observed, or is true.</summary>
    Data,

    /// <summary>Blue and solid: with EpiNet's plan.</summary>
    Plan,

    /// <summary>Vermilion and dashed: without it.</summary>
    Without,

    /// <summary>Green and dotted: a benchmark, or what reports will come to.</summary>
    Benchmark,

    /// <summary>Black and solid, without dots: what the model infers.</summary>
    Estimate,

    /// <summary>Purple and thin: a forecast from the past.</summary>
    Earlier,

    /// <summary>Grey bars: the measures in force.</summary>
    Measures,
}

/// <summary>
/// A chart as inline SVG. Its labels are text for the browser to set, so the machine that writes it needs no fonts.
/// Coordinates are whole units, which keeps thousands of charts small.
/// </summary>
internal sealed class Chart(Axis x, Axis y, bool small = false)
{
    private const int Left = 46;
    private const int Right = 30;
    private const int Top = 10;

    private static readonly string[] Classes = Array.ConvertAll(Enum.GetNames<Stroke>(), name =>
        name.ToLowerInvariant()
    );

    private readonly List<Html> bands = [];
    private readonly List<Html> marks = [];
    private readonly int width = small ? 300 : 420;
    private readonly int height = small ? 150 : 250;

    public string? XLabel { get; init; }

    private int Bottom => height - (XLabel is null ? 22 : 40);

    public static Html Legend(params (Stroke Stroke, string Label)[] entries) =>
        Html.Of(
            $"<p class=\"legend\">{entries.Select(entry => Html.Of(
        $"<span><svg viewBox=\"0 0 30 10\" aria-hidden=\"true\"><path class=\"l {Class(entry.Stroke)}\" d=\"M1 5H29\"/>" +
        $"{Key(entry.Stroke)}</svg>{entry.Label}</span>"))}</p>\n"
        );

    public static string Class(Stroke stroke) => Classes[(int)stroke];

    public Chart Line(Stroke stroke, IEnumerable<(double X, double Y)> points) =>
        Add(Html.Of($"<path class=\"l {Class(stroke)}\" d=\"{Path(points)}\"/>"));

    public Chart Dots(Stroke stroke, IEnumerable<(double X, double Y)> points) =>
        Add(
            Html.Of(
                $"<path class=\"d {Class(stroke)}\" "
                    + $"d=\"{string.Concat(points.Where(point => double.IsFinite(point.Y)).Select(point => $"M{X(point.X)} {Y(point.Y)}h0"))}\"/>"
            )
        );

    /// <summary>Bands lie under every line.</summary>
    public Chart Band(Stroke stroke, IReadOnlyList<(double X, double Low, double High)> points)
    {
        var outline = Path(
            points.Select(point => (point.X, point.High)).Concat(points.Reverse().Select(point => (point.X, point.Low)))
        );
        bands.Add(Html.Of($"<path class=\"b {Class(stroke)}\" d=\"{outline}z\"/>"));
        return this;
    }

    /// <summary>A horizontal line with a word beside it.</summary>
    public Chart Level(double value, string label = "") =>
        Add(Html.Of($"<path class=\"level\" d=\"M{Left} {Y(value)}H{width - Right}\"/>"))
            .Add(
                label == ""
                    ? Html.Empty
                    : Html.Of(
                        $"<text class=\"s halo\" x=\"{Left + 4}\" y=\"{Y(value) + (Y(value) < Top + 16 ? 14 : -5):0}\">{label}</text>"
                    )
            );

    /// <summary>A bar from the foot of the chart, up to half its height, with its label if that fits.</summary>
    public Chart Bar(double from, double to, double share, string label)
    {
        var (start, end) = (X(from), X(Math.Min(to, x.Max)));
        bands.Add(
            Html.Of(
                $"<path class=\"b measures\" d=\"M{start} {Bottom}v{-share * (Bottom - Top) / 2:0}H{end}V{Bottom}z\"/>"
            )
        );
        return end - start > 6.5 * label.Length
            ? Add(Html.Of($"<text x=\"{(start + end) / 2}\" y=\"{Bottom - 4}\">{label}</text>"))
            : this;
    }

    /// <summary>A vertical line with a word beside it.</summary>
    public Chart Moment(double value, string? label = null) =>
        Add(Html.Of($"<path class=\"rule\" d=\"M{X(value)} {Top}V{Bottom}\"/>"))
            .Add(
                label is null
                    ? Html.Empty
                    : Html.Of(
                        $"<text class=\"{(x.Along(value) > 0.5 ? "e" : "s")}\" x=\"{X(value) + (x.Along(value) > 0.5 ? -4 : 4)}\" y=\"{Top + 13}\">{label}</text>"
                    )
            );

    /// <summary>The caption names the vertical axis.</summary>
    public Html Figure(string caption, Html legend = default)
    {
        var grid = string.Concat(
            y.Ticks.Select(tick => $"M{Left} {Y(tick.Value)}H{width - Right}")
                .Concat(x.Ticks.Select(tick => $"M{X(tick.Value)} {Bottom}v4"))
        );
        var labels = y
            .Ticks.Select(tick =>
                Html.Of($"<text class=\"e\" x=\"{Left - 5}\" y=\"{Y(tick.Value) + 4}\">{tick.Label}</text>")
            )
            .Concat(
                x.Ticks.Select(tick => Html.Of($"<text x=\"{X(tick.Value)}\" y=\"{Bottom + 17}\">{tick.Label}</text>"))
            )
            .Append(
                XLabel is null
                    ? Html.Empty
                    : Html.Of($"<text x=\"{(Left + width - Right) / 2}\" y=\"{height - 5}\">{XLabel}</text>")
            );
        return Html.Of(
            $"""
            <figure><figcaption>{caption}</figcaption><svg viewBox="0 0 {width} {height}" role="img" aria-label="{caption}">
            <path class="grid" d="{grid}"/>{bands}{marks}{labels}</svg>{legend}</figure>
            """
        );
    }

    private static Html Key(Stroke stroke) =>
        stroke == Stroke.Data ? Html.Of($"<path class=\"d data\" d=\"M15 5h0\"/>") : Html.Empty;

    private Chart Add(Html mark)
    {
        marks.Add(mark);
        return this;
    }

    private int X(double value) => (int)Math.Round(double.Lerp(Left, width - Right, x.Along(value)));

    private double Y(double value) => Math.Round(double.Lerp(Bottom, Top, y.Along(value)), small ? 0 : 1);

    /// <summary>An unknown value breaks the line.</summary>
    private string Path(IEnumerable<(double X, double Y)> points)
    {
        var path = new System.Text.StringBuilder();
        var drawing = false;
        foreach (var point in points)
        {
            path.Append(double.IsFinite(point.Y) ? $"{(drawing ? ' ' : 'M')}{X(point.X)} {Y(point.Y)}" : "");
            drawing = double.IsFinite(point.Y);
        }

        return path.ToString();
    }
}

using EpiNet.Ingest.Shapes;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Reporting.Markup;
using NetTopologySuite.Geometries;

namespace EpiNet.Worker.Reporting.Maps;

/// <summary>
/// The regions as outlines, or else as dots at their coordinates, or else as ranked bars. Radio buttons and the style
/// sheet switch its layers, so that needs no script.
/// </summary>
internal sealed class RegionMap(IReadOnlyList<Region> regions, IReadOnlyList<Layer> layers)
{
    /// <summary>More regions than this have no room for labels, and would be too many stops for the Tab key.</summary>
    private const int MostLabelled = 80;
    private const int MostBars = 16;

    /// <summary>Of a label, in the picture's units, as the style sheet sets it.</summary>
    private const int LetterWidth = 36;
    private const int LineHeight = 56;

    private bool IsLabelled => regions.Count <= MostLabelled;

    /// <summary>The id of a region's row, which its links lead to.</summary>
    public static string Anchor(int region) => $"r{region}";

    public Html Figure(Outlines? outlines)
    {
        var isPlaced = 2 * regions.Count(region => region.Location is not null) > regions.Count;

        // Bars of R all look alike, so a ranking opens on the layer after the trend.
        var opening = outlines is not null || isPlaced ? 0 : 1;
        var picture =
            outlines is not null ? Outlined(outlines)
            : isPlaced ? Dotted()
            : Html.Join(layers.Select(Ranked));
        var buttons = layers.Select(
            (layer, k) =>
                Html.Of(
                    $"<input type=\"radio\" name=\"layer\" id=\"show-{layer.Key}\"{(k == opening ? " checked" : "")}><label for=\"show-{layer.Key}\">{layer.Name}</label>"
                )
        );
        var captions = layers.Select(layer => Html.Of($"<p class=\"caption only-{layer.Key}\">{layer.Caption}</p>"));
        return Html.Of(
            $"<div class=\"map\" role=\"group\" aria-label=\"The regions\">{buttons}<div class=\"sheet\">{Patterns}{captions}{picture}</div></div>\n"
        );
    }

    /// <summary>Stripes tell growth from decline where colour cannot.</summary>
    private static Html Patterns =>
        Html.Of(
            $"""
            <svg class="defs" aria-hidden="true"><pattern id="grows" width="28" height="28" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M0 0h28v28H0z" fill="#d55e00"/><path d="M0 0h7v28H0z" fill="#8f3a00"/></pattern><pattern id="may-grow" width="28" height="28" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M0 0h28v28H0z" fill="#f6c9a4"/><path d="M0 0h5v28H0z" fill="#dd8a48"/></pattern><pattern id="unknown" width="24" height="24" patternUnits="userSpaceOnUse"><path d="M0 0h24v24H0z" fill="#fff"/><circle cx="12" cy="12" r="4" fill="#8a939d"/></pattern></svg>
            """
        );

    private static Html Swatch(Layer layer, int? grade) =>
        Html.Of(
            $"<svg class=\"swatch\" viewBox=\"0 0 64 48\" aria-hidden=\"true\"><path class=\"{layer.ClassOf(grade)}\" d=\"M0 0h64v48H0z\"/></svg>"
        );

    private static Html Legend(Layer layer)
    {
        var entries = layer.Legend.Select((text, grade) => (Grade: (int?)grade, Text: text)).Reverse();
        var unknown = layer.Regions.Any(reading => reading.Grade is null);
        return Html.Of(
            $"<p class=\"legend only-{layer.Key}\">{(unknown ? entries.Append((null, "unknown")) : entries).Select(entry => Html.Of($"<span>{Swatch(layer, entry.Grade)}{entry.Text}</span>"))}</p>"
        );
    }

    /// <summary>Those that cover no earlier one.</summary>
    private static IEnumerable<Html> Labels(IEnumerable<(Coordinate At, string Text)> labels, List<Envelope> taken)
    {
        foreach (var (at, text) in labels)
        {
            var half = LetterWidth * text.Length / 2.0;
            var x = Math.Clamp(at.X, half, MapLayout.Width - half);
            var box = new Envelope(x - half, x + half, at.Y - (LineHeight / 2), at.Y + (LineHeight / 2));
            if (!taken.Exists(box.Intersects))
            {
                taken.Add(box);
                yield return Html.Of($"<text x=\"{x:0}\" y=\"{at.Y + (LineHeight / 3):0}\">{text}</text>");
            }
        }
    }

    private string Name(int region) => regions[region].Name ?? regions[region].Id;

    private Html Outlined(Outlines outlines)
    {
        var layout = MapLayout.Of(outlines);
        var insets = layout.Insets.Count > 0 ? "Framed parts are moved, and not to scale." : null;
        var drawn = Silhouette.Outlined(layout);
        var names = drawn
            .Where(one => IsLabelled && one.Area > Math.Pow(LetterWidth * (Name(one.Region).Length + 2), 2))
            .Select(one => (new Coordinate(one.Middle.X, one.Middle.Y - (1.2 * LineHeight)), Name(one.Region)))
            .ToList();

        // Names stand only where most regions have room for theirs.
        return Picture(
            layout,
            drawn,
            Labels(2 * names.Count > drawn.Count ? names : [], []),
            [insets, outlines.Credit]
        );
    }

    private Html Dotted()
    {
        var layout = MapLayout.Of(regions);
        var radius = (int)Math.Clamp(330 / Math.Sqrt(layout.Lands.Count), 8, 85);
        var dots = Silhouette.Dots(layout, radius);
        var taken = dots.ConvertAll(dot => new Envelope(
            dot.Middle.X - radius,
            dot.Middle.X + radius,
            dot.Middle.Y - radius,
            dot.Middle.Y + radius
        ));
        var names = dots.Where(dot => IsLabelled && Name(dot.Region).Length <= 24)
            .Select(dot =>
                (new Coordinate(dot.Middle.X, dot.Middle.Y + radius + (0.6 * LineHeight)), Name(dot.Region))
            );
        return Picture(layout, dots, Labels(names, taken), []);
    }

    private Html Picture(MapLayout layout, List<Silhouette> drawn, IEnumerable<Html> names, string?[] notes)
    {
        var skipped = IsLabelled ? Html.Empty : Html.Of($" tabindex=\"-1\"");
        var shapes = drawn.Select(one =>
            Html.Of(
                $"<a href=\"#{Anchor(one.Region)}\"{skipped}><title>{Name(one.Region)}</title><path class=\"{string.Join(' ', layers.Select(layer => layer.ClassOf(layer.Regions[one.Region].Grade)))}\" d=\"{one.Path}\"/></a>"
            )
        );
        var frames = string.Concat(
            layout.Insets.Select(frame =>
                $"M{frame.MinX:0} {frame.MinY:0}H{frame.MaxX:0}V{frame.MaxY:0}H{frame.MinX:0}z"
            )
        );
        var labels = layers
            .Where(_ => IsLabelled)
            .Select(layer =>
                Html.Of(
                    $"<g class=\"only-{layer.Key}\">{Labels(drawn.Select(one => (one.Middle, layer.Regions[one.Region].Label)), [])}</g>"
                )
            );
        var missing = Enumerable.Range(0, regions.Count).Except(drawn.Select(one => one.Region)).Select(Name).ToList();
        var absent = missing.Count > 0 ? $"Not on the map: {Warning.Listing(missing, most: 3)}." : null;
        return Html.Of(
            $"""
            <svg class="land{(
                IsLabelled ? "" : " fine"
            )}" viewBox="0 0 {MapLayout.Width} {layout.Height}"><path class="inset" d="{frames}"/>{shapes}<g aria-hidden="true"><g class="names">{names}</g>{labels}</g></svg>
            {layers.Select(Legend)}<p class="quiet credit">{string.Join(
                ' ',
                notes.Prepend(absent).OfType<string>()
            )}</p>
            """
        );
    }

    private Html Ranked(Layer layer)
    {
        var ranked = layer.Regions.Index().OrderByDescending(region => region.Item.Value).Take(MostBars).ToList();
        var longest = Math.Max(1e-9, ranked[0].Item.Value);
        var bars = ranked.Select(region =>
            Html.Of(
                $"<li><a href=\"#{Anchor(region.Index)}\">{Name(region.Index)}</a><svg viewBox=\"0 0 600 60\" preserveAspectRatio=\"none\" aria-hidden=\"true\"><rect class=\"{layer.ClassOf(region.Item.Grade)}\" width=\"{600 * region.Item.Value / longest:0}\" height=\"60\"/></svg><span>{layer.Describe?.Invoke(region.Index) ?? region.Item.Label}</span></li>"
            )
        );
        var rest =
            regions.Count > MostBars
                ? Parts.Aside($"The highest {MostBars} of {regions.Count:N0} regions. The table below has all.")
                : Html.Empty;
        return Html.Of($"<div class=\"only-{layer.Key}\"><ol class=\"ranked\">{bars}</ol>{rest}</div>");
    }
}

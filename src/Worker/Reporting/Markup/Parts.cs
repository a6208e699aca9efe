namespace EpiNet.Worker.Reporting.Markup;

/// <summary>One column of a table: its header, and each row's cell.</summary>
/// <param name="Header">Its title.</param>
/// <param name="Cell">What a row shows.</param>
/// <param name="Value">What a numeric column sorts by. Null for a column of text.</param>
internal sealed record Column<T>(string Header, Func<T, Html> Cell, Func<T, double?>? Value = null)
{
    /// <summary>Wraps anywhere, for long text and hashes.</summary>
    public bool Wraps { get; init; }

    /// <summary>Stands to the left like text, although it sorts by a value.</summary>
    public bool IsWords { get; init; }
}

/// <summary>The pieces that every page is made of.</summary>
internal static class Parts
{
    /// <summary>A table with fewer rows needs no filter.</summary>
    private const int FilterFrom = 9;

    /// <summary>A table of this many rows scrolls by itself.</summary>
    private const int LongFrom = 61;

    public static Html Section(string id, string title, params IEnumerable<Html> content) =>
        Html.Of($"<section id=\"{id}\"><h2>{title}</h2>\n{content}</section>\n");

    public static Html Heading(string text) => Html.Of($"<h3>{text}</h3>\n");

    public static Html Paragraph(string? text) => text is null ? Html.Empty : Html.Of($"<p>{text}</p>\n");

    public static Html Aside(string text) => Html.Of($"<p class=\"quiet\">{text}</p>\n");

    /// <summary>The label says in words what the colour says.</summary>
    public static Html Notice(string label, string text, bool serious = false) =>
        Html.Of($"<p class=\"notice{(serious ? " serious" : "")}\"><b>{label}:</b> {text}</p>\n");

    public static Html Tiles(params (string Label, string Value, string Detail)[] tiles) =>
        Html.Of(
            $"<dl class=\"tiles\">{tiles.Select(tile => Html.Of($"<div><dt>{tile.Label}</dt><dd><b>{tile.Value}</b>{tile.Detail}</dd></div>"))}</dl>\n"
        );

    public static Html SideBySide(params IEnumerable<Html> figures) =>
        Html.Of($"<div class=\"pair\">{figures}</div>\n");

    public static Html Gallery(IReadOnlyList<Html> figures) => Html.Of($"<div class=\"gallery\">{figures}</div>\n");

    public static Html Folded(string summary, Html content) =>
        Html.Of($"<details><summary>{summary}</summary>{content}</details>\n");

    public static Column<T> Text<T>(string header, Func<T, string?> text) =>
        new(header, row => Html.Of($"{text(row)}")) { Wraps = true };

    public static Column<T> Number<T>(string header, Func<T, double?> value, string format) =>
        new(
            header,
            row => Html.Of($"{value(row)?.ToString(format, System.Globalization.CultureInfo.InvariantCulture) ?? "–"}"),
            value
        );

    /// <summary>The script makes its headers sort it, and shows the filter.</summary>
    public static Html Table<T>(string caption, IReadOnlyCollection<T> rows, params IReadOnlyList<Column<T>> columns)
    {
        var filter =
            rows.Count < FilterFrom
                ? Html.Empty
                : Html.Of($"<input type=\"search\" placeholder=\"Filter\" aria-label=\"Filter: {caption}\" hidden>");
        var headers = columns.Select(column => Html.Of($"<th scope=\"col\"{Kind(column)}>{column.Header}</th>"));
        var body = rows.Select(row =>
            Html.Of(
                $"<tr>{columns.Select(column => Html.Of($"<td{Kind(column)}{SortKey(column.Value?.Invoke(row))}>{column.Cell(row)}</td>"))}</tr>\n"
            )
        );
        return Html.Of(
            $"""
            <div class="table{(
                rows.Count < LongFrom ? "" : " long"
            )}"><div class="caption"><span>{caption}</span>{filter}</div><div class="scroll" tabindex="0" role="region" aria-label="{caption}">
            <table><thead><tr>{headers}</tr></thead><tbody>
            {body}</tbody></table></div></div>

            """
        );

        static Html Kind(Column<T> column) =>
            column is { Value: not null, IsWords: false } ? Html.Of($" class=\"n\"")
            : column.Wraps ? Html.Of($" class=\"w\"")
            : Html.Empty;
        static Html SortKey(double? value) => value is null ? Html.Empty : Html.Of($" data-v=\"{value:G6}\"");
    }
}

using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace EpiNet.Worker.Reporting.Markup;

/// <summary>
/// Markup that is safe to send. It is made from interpolated strings, in which every value that is not itself markup is
/// escaped.
/// </summary>
internal readonly record struct Html
{
    private readonly string? markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty => default;

    public static Html Of(Builder builder) => new(builder.ToString());

    public static Html Join(IEnumerable<Html> parts) => new(string.Concat(parts));

    /// <summary>One of the program's own embedded styles or scripts.</summary>
    public static Html Asset(string name)
    {
        using var reader = new StreamReader(
            typeof(Html).Assembly.GetManifestResourceStream($"EpiNet.Worker.Reporting.Assets.{name}")!
        );
        return new Html(reader.ReadToEnd());
    }

    /// <summary>An element that a script reads, and that is never run or shown.</summary>
    public static Html Data(string id, PageData data) =>
        Of($"<script type=\"application/json\" id=\"{id}\">{new Html(data.Finish())}</script>");

    public override string ToString() => markup ?? "";

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string literal) => text.Append(literal);

        public void AppendFormatted<T>(T value, string? format = null)
        {
            if (value is Html or IEnumerable<Html>)
            {
                text.AppendJoin("", value as IEnumerable<Html> ?? [(Html)(object)value]);
                return;
            }

            foreach (
                var c in (
                    value is IFormattable number
                        ? number.ToString(format, CultureInfo.InvariantCulture)
                        : value?.ToString()
                ) ?? ""
            )
            {
                _ = c is '<' or '>' or '&' or '"' or '\''
                    ? text.Append("&#").Append((int)c).Append(';')
                    : text.Append(char.IsControl(c) ? ' ' : c);
            }
        }

        public override string ToString() => text.ToString();
    }
}

using System.Text;

namespace EpiNet.Ingest.Sources.Paging;

/// <summary>What paging needs to know of one answer, found without reading it as a table.</summary>
/// <param name="Shape">The path of a JSON array, or a text's header. Every page of a feed has the same.</param>
/// <param name="Rows">How many records it holds.</param>
/// <param name="Digest">Of the records alone, since what is around them may hold the time.</param>
/// <param name="Envelope">Empty for anything but a JSON object.</param>
internal sealed record PageContent(string Shape, long Rows, string Digest, Envelope Envelope)
{
    public bool IsJson { get; init; }

    /// <summary>
    /// CKAN links on from every page, the last too, so only its total or an empty page tells the end.
    /// </summary>
    public bool IsCkan => Shape == "result.records" && Envelope["next"] is not null;

    /// <summary>Whether the file is of the one kind that can call itself partial.</summary>
    public static bool HasEnvelope(SourceFile file) => PlainText.Opening(file) == '{';

    /// <summary>Null if it is neither delimited text nor well-formed JSON with an array.</summary>
    /// <param name="file">The answer.</param>
    /// <param name="source">Whose it is.</param>
    /// <param name="shape">That of the pages before, if any.</param>
    public static PageContent? Of(SourceFile file, Source source, string? shape = null)
    {
        if (!PlainText.IsReadable(file))
        {
            return null;
        }

        using var text = PlainText.Open(file);
        return PlainText.Opening(file) switch
        {
            '{' or '[' => JsonOutline.Read(text, source, shape),
            '<' or '\0' => null,
            _ => OfText(text, file.Sha256),
        };
    }

    private static PageContent OfText(Stream text, string digest)
    {
        var buffer = new byte[1 << 16];
        string? header = null;
        var lines = 0L;
        var isQuoted = false;
        var isFilled = false;
        for (int read; (read = text.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0; )
        {
            var rest = buffer.AsSpan(0, read);
            header ??= Encoding.UTF8.GetString(rest[..(rest.IndexOf((byte)'\n') is >= 0 and var end ? end : read)]);
            for (int at; (at = rest.IndexOfAny((byte)'"', (byte)'\n')) >= 0; rest = rest[(at + 1)..])
            {
                isFilled |= rest[at] == '"' || rest[..at].ContainsAnyExcept((byte)'\r');
                isQuoted ^= rest[at] == '"';
                if (rest[at] == '\n' && !isQuoted && isFilled)
                {
                    lines++;
                    isFilled = false;
                }
            }

            isFilled |= rest.ContainsAnyExcept((byte)'\r');
        }

        return new PageContent(header!.Trim(), lines + (isFilled ? 1 : 0) - 1, digest, new Envelope(null));
    }
}

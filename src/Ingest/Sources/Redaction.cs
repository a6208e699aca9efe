using System.Text;
using System.Text.RegularExpressions;

namespace EpiNet.Ingest.Sources;

/// <summary>Takes a request's secrets out of its answer, before anything reads, quotes or stores it.</summary>
internal sealed class Redaction(Source source)
{
    private const string Mask = "not-stored";
    private const int Block = 1 << 15;

    /// <summary>Longer than any secret, however it is escaped.</summary>
    private const int Overlap = 1 << 14;

    private readonly Regex? secrets = Secrets.PatternFor(source);

    public bool Finds(string? text) => text is not null && secrets?.IsMatch(text) == true;

    /// <summary>A masked copy, unpacked. Null if the file has no secret.</summary>
    public async Task<SourceFile?> MaskAsync(SourceFile file, CancellationToken cancellation)
    {
        if (secrets is null || !PlainText.IsReadable(file) || !Pieces(file).Any(piece => piece.IsSecret))
        {
            return null;
        }

        await using var masked = SourceFile.TemporaryFile();
        masked.Write(PlainText.HasMark(file) ? Encoding.UTF8.Preamble : []);
        foreach (var (text, isSecret) in Pieces(file))
        {
            await masked.WriteAsync(Encoding.Latin1.GetBytes(isSecret ? Mask : text), cancellation);
        }

        masked.Position = 0;
        return await SourceFile.CopyAsync(file.Name, masked, cancellation);
    }

    private IEnumerable<(string Text, bool IsSecret)> Pieces(SourceFile file)
    {
        using var reader = new StreamReader(PlainText.Open(file), Encoding.Latin1, false);
        var buffer = new char[Block];
        var window = "";
        var start = 0;
        for (var ended = false; !ended; )
        {
            var read = reader.ReadBlock(buffer);
            ended = read < Block;
            window += new string(buffer, 0, read);
            var settled = ended ? window.Length : window.Length - Overlap;
            for (
                var match = secrets!.Match(window, start);
                match.Success && match.Index < settled;
                match = match.NextMatch()
            )
            {
                yield return (window[start..match.Index], false);
                yield return (match.Value, true);
                start = match.Index + match.Length;
            }

            settled = Math.Max(settled, start);
            yield return (window[start..settled], false);

            // A little of what was passed on stays in view, since a value may be known by the name before it.
            start = Math.Min(settled, 256);
            window = window[(settled - start)..];
        }
    }
}

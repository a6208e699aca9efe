using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Web;

/// <summary>
/// Published files, served from the store. A URL is only ever compared with stored names, so none can reach the disk.
/// </summary>
internal static class FileRoute
{
    /// <summary>A report has its scripts and styles inline and needs nothing from anywhere.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; "
        + "style-src 'unsafe-inline'; img-src data: blob:; font-src data:";

    /// <param name="status">Null for an unknown jurisdiction.</param>
    /// <param name="path"><c>DATE/FILE</c>, <c>latest/FILE</c> or <c>revisions/DATE.K/FILE</c>.</param>
    /// <param name="store">Has the bytes.</param>
    /// <param name="http">The request.</param>
    public static IResult Serve(JurisdictionStatus? status, string path, Store store, HttpContext http)
    {
        try
        {
            if (
                status is null
                || Resolve(status, path) is not ({ } key, var name)
                || store.Revisions.File(status.Name, key, name) is not { } file
            )
            {
                return Results.Text("No such file.\n", statusCode: StatusCodes.Status404NotFound);
            }

            // A date leads to a new file once it is revised, so a cache must ask each time.
            var headers = http.Response.Headers;
            headers.ContentSecurityPolicy = Policy;
            headers.CacheControl = "no-cache";
            return Results.Stream(
                new PieceStream(store.Blobs.Read(status.Name, file)),
                ContentType(name),
                entityTag: new($"\"{file.Sha256}\"")
            );
        }
        catch (StoreException)
        {
            return Results.Text("The store does not answer.\n", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }

    private static (RevisionKey? Key, string File) Resolve(JurisdictionStatus status, string path) =>
        path.Split('/') switch
        {
            ["revisions", var key, .. var rest] => (RevisionKey.Parse(key), string.Join('/', rest)),
            [var day, .. var rest] => (
                status
                    .Dates.FirstOrDefault(date => day == OutputFolder.Latest || day == $"{date.AsOf:O}")
                    ?.Revisions[^1]
                    .Key,
                string.Join('/', rest)
            ),
            _ => (null, ""),
        };

    private static string ContentType(string name) =>
        Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".csv" => "text/csv; charset=utf-8",
            ".json" => "application/json",
            ".svg" => "image/svg+xml",
            ".txt" or ".md" => "text/plain; charset=utf-8",
            _ => "application/octet-stream",
        };
}

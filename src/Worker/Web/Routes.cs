using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;
using EpiNet.Worker.Telemetry;

namespace EpiNet.Worker.Web;

/// <summary>Everything the daemon answers over HTTP. Nothing here changes state.</summary>
internal static class Routes
{
    private static readonly string[] Reading = [HttpMethods.Get, HttpMethods.Head];

    public static void Map(
        WebApplication app,
        StatusBoard board,
        ServiceMetrics metrics,
        Store store,
        TimeProvider time
    )
    {
        app.Use(
            (http, next) =>
            {
                http.Response.Headers.XContentTypeOptions = "nosniff";
                return next(http);
            }
        );
        app.MapMethods("/metrics", Reading, (CancellationToken cancellation) =>
            Results.Stream(body => metrics.ExportAsync(body, cancellation), "text/plain; version=0.0.4; charset=utf-8")
        );
        app.MapMethods("/-/healthy", Reading, () => "Healthy.\n");
        app.MapMethods("/-/ready", Reading, () =>
            (
                board.StoreError
                ?? (board.All.Any(status => status.LatestJson is not null) ? null : "No advice has been published yet.")
            )
                is { } reason
                ? Results.Text(reason + "\n", statusCode: StatusCodes.Status503ServiceUnavailable)
                : Results.Text("Ready.\n")
        );
        app.MapMethods("/api/v1/{name}/latest", Reading, (string name) =>
            board.Find(name)?.LatestJson is { } json
                ? Results.Bytes(json, "application/json")
                : Results.Text("No advice by that name.\n", statusCode: StatusCodes.Status404NotFound)
        );
        app.MapMethods("/files/{name}/{**path}", Reading, (string name, string? path, HttpContext http) =>
            FileRoute.Serve(board.Find(name), path ?? "", store, http)
        );
        app.MapMethods("/", Reading, () => StatusPage.Of(board.All, board.StoreError, time.GetUtcNow()));
    }
}

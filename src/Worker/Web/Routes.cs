using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;
using Prometheus;

namespace EpiNet.Worker.Web;

/// <summary>Everything the daemon answers over HTTP. Nothing here changes state.</summary>
internal static class Routes
{
    private static readonly string[] Reading = [HttpMethods.Get, HttpMethods.Head];

    public static void Map(WebApplication app, IReadOnlyList<Jurisdiction> jurisdictions, OutputFolder output, CollectorRegistry registry)
    {
        app.MapMetrics(registry: registry);
        app.MapMethods("/-/healthy", Reading, () => "Healthy.\n");
        app.MapMethods("/-/ready", Reading, () => jurisdictions.Any(own => output.LatestJson(own.Name) is not null)
            ? Results.Text("Ready.\n")
            : Results.Text("No advice has been published yet.\n", statusCode: StatusCodes.Status503ServiceUnavailable));
        app.MapMethods("/api/v1/{name}/latest", Reading, (string name) =>
            jurisdictions.Any(own => own.Name == name) && output.LatestJson(name) is { } json
                ? Results.Bytes(json, "application/json")
                : Results.Text("No advice by that name.\n", statusCode: StatusCodes.Status404NotFound));
        app.MapMethods("/", Reading, () => string.Concat(jurisdictions.Select(own => Recommendation.Parse(output.LatestJson(own.Name)) is { } latest
            ? $"{own.Name}: {latest.Status}, data to {latest.AsOf:O}, at /api/v1/{own.Name}/latest\n"
            : $"{own.Name}: no advice yet\n")));
    }
}

using Prometheus;

namespace EpiNet.Worker.Telemetry;

/// <summary>The gauges of one scrape. A value that is unknown has no series.</summary>
internal sealed class Gauges(IMetricFactory factory, params (string Name, string Value)[] common)
{
    public Gauges For(string jurisdiction) => new(factory, ("name", jurisdiction));

    public void Set(string metric, string help, double? value, params (string Name, string Value)[] labels)
    {
        if (value is { } known && !double.IsNaN(known))
        {
            (string Name, string Value)[] all = [.. common, .. labels];
            factory
                .CreateGauge(metric, help, [.. all.Select(label => label.Name)])
                .WithLabels([.. all.Select(label => label.Value)])
                .Set(known);
        }
    }

    public void Set(string metric, string help, bool value, params (string Name, string Value)[] labels) =>
        Set(metric, help, value ? 1 : 0, labels);

    public void Set(string metric, string help, DateTimeOffset? time) =>
        Set(metric, help, time?.ToUnixTimeMilliseconds() / 1000.0);
}

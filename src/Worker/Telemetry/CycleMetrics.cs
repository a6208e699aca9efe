using EpiNet.Worker.Configuration;
using EpiNet.Worker.Status;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Telemetry;

/// <summary>How a jurisdiction's cycles are going.</summary>
internal static class CycleMetrics
{
    public static void Show(JurisdictionStatus status, Gauges gauges)
    {
        var last = status.LastRun;
        var good = status.LastSuccess;
        gauges.Set("epinet_cycle_last_success_timestamp_seconds", "When a cycle last succeeded.", good?.EndedAt);
        gauges.Set("epinet_cycle_last_run_timestamp_seconds", "When a cycle last ended, well or not.", last?.EndedAt);
        gauges.Set("epinet_cycle_next_run_timestamp_seconds", "When the next cycle or retry is due.", status.NextRun);
        gauges.Set(
            "epinet_cycle_due_timestamp_seconds",
            "The first scheduled time after the last good cycle on all the data, or 0 if there was none.",
            status.Progress.CurrentAt is { } current
                ? status.Jurisdiction.Schedule.GetNextValidTimeAfter(current)
                : DateTimeOffset.UnixEpoch
        );
        gauges.Set(
            "epinet_config_mismatch",
            "1 if a live node has other settings or another release for this jurisdiction, or lacks it.",
            status.DiffersOn.Count > 0
        );
        foreach (var cause in Enum.GetValues<FailureCause>())
        {
            gauges.Set(
                "epinet_cycle_failing",
                "1 if the last cycle failed for this cause.",
                last?.Cause == cause,
                ("cause", Choice.Name(cause))
            );
        }

        foreach (var (stage, seconds) in good?.Details.StageSeconds ?? [])
        {
            gauges.Set(
                "epinet_cycle_stage_duration_seconds",
                "The stages of the last good cycle.",
                seconds,
                ("stage", stage)
            );
        }

        foreach (var (source, isUp) in last?.Details.SourcesUp ?? [])
        {
            gauges.Set("epinet_source_up", "1 if the last cycle could fetch this source.", isUp, ("source", source));
        }

        foreach (var (source, bytes) in good?.Details.SourceBytes ?? [])
        {
            gauges.Set(
                "epinet_source_size_bytes",
                "The source's size in the last good cycle.",
                bytes,
                ("source", source)
            );
        }

        foreach (var repairs in good?.Details.Repairs ?? [])
        {
            gauges.Set(
                "epinet_feed_repairs",
                "Repairs and doubts in the last good cycle.",
                repairs.Count,
                ("source", repairs.Source),
                ("measure", repairs.Measure)
            );
        }

        foreach (var week in good?.Details.Forecasts ?? [])
        {
            const string Coverage = "epinet_forecast_coverage_ratio";
            const string CoverageHelp = "The share of outcomes inside the published forecasts' central interval.";
            var horizon = ("horizon", $"{week.Horizon}");
            gauges.Set(
                "epinet_forecasts_scored",
                "Published forecasts whose week ended in the last 28 days.",
                week.Scored,
                horizon
            );
            gauges.Set(
                "epinet_forecast_relative_score",
                "Their interval score over the baseline's. Below 1 is better.",
                week.RelativeScore,
                horizon
            );
            gauges.Set(Coverage, CoverageHelp, week.Coverage50, horizon, ("interval", "50"));
            gauges.Set(Coverage, CoverageHelp, week.Coverage90, horizon, ("interval", "90"));
        }
    }
}

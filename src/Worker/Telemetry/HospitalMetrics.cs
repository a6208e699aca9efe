using EpiNet.Worker.Publishing;

namespace EpiNet.Worker.Telemetry;

/// <summary>What the newest advice says of hospitals and the ceiling. Without them there are no series.</summary>
internal static class HospitalMetrics
{
    public static void Show(Recommendation advice, Gauges gauges)
    {
        foreach (var link in advice.Hospitals ?? [])
        {
            foreach (var (horizon, value) in new[] { ("0", link.Today), ("2", link.InTwoWeeks) })
            {
                gauges.Set(
                    "epinet_hospital_patients",
                    "Beds in use or a week's admissions, today and as forecast.",
                    value,
                    ("target", link.Target),
                    ("horizon", horizon)
                );
            }
        }

        if (advice.Ceiling is not { } ceiling)
        {
            return;
        }

        gauges.Set(
            "epinet_ceiling_load_ratio",
            "The highest of the regions' values over their ceilings.",
            ceiling.HighestShare
        );
        gauges.Set(
            "epinet_ceiling_chance_ratio",
            "The highest regional chance of being above the ceiling within four weeks, if measures stay as they are.",
            ceiling.ChanceSoon
        );
        foreach (var (state, regions) in new[] { ("above", ceiling.Above), ("likely", ceiling.LikelySoon) })
        {
            gauges.Set(
                "epinet_ceiling_regions",
                "Regions that are above the ceiling, or likely to be within four weeks.",
                regions.Count,
                ("state", state)
            );
        }
    }
}

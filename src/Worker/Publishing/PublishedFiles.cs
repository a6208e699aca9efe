using EpiNet.Pipeline.Numerics;
using EpiNet.Worker.Advising;

namespace EpiNet.Worker.Publishing;

/// <summary>Writes one revision's files. The same advice gives the same bytes.</summary>
internal static class PublishedFiles
{
    /// <summary>The slowest first, so that the cores finish together.</summary>
    private static readonly Action<Advice, string>[] Writers =
    [
        StatesTable.Write,
        Reporting.Daily.DailyReport.Write,
        EstimateTables.Reproduction,
        DataTables.Observations,
        ForecastTable.Write,
        PlanTables.Links,
        RegionsTable.Write,
        EstimateTables.Tiers,
        NowcastTable.Write,
        PlanTables.Measures,
        PlanTables.Schedule,
        PlanTables.Options,
        HospitalTable.Write,
        PlanTables.CostCurve,
        TrafficTables.Limits,
        TrafficTables.Redesign,
        DataTables.Quality,
        (advice, folder) =>
            File.WriteAllBytes(Path.Combine(folder, Recommendation.FileName), Recommendation.Of(advice).ToJson()),
    ];

    public static void Write(Advice advice, string folder)
    {
        Cores.ForEach(Writers, write => write(advice, folder));
    }
}

using EpiNet.Pipeline.Numerics;
using EpiNet.Worker.Advising;

namespace EpiNet.Worker.Publishing;

/// <summary>Writes one revision's files. The same advice gives the same bytes.</summary>
internal static class PublishedFiles
{
    /// <summary>The slowest first, so that the cores finish together.</summary>
    private static readonly Action<Advice, string>[] Rest =
    [
        Reporting.Daily.DailyReport.Write,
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

    public static void Write(Advice advice, string folder) =>
        Cores.Run(() => WriteEstimate(advice.Basis, folder, CancellationToken.None), () => WriteRest(advice, folder));

    /// <summary>The long tables that need no plan. Returns their names.</summary>
    public static string[] WriteEstimate(Basis basis, string folder, CancellationToken cancellation)
    {
        StatesTable.Write(basis, folder, cancellation);
        EstimateTables.Reproduction(basis, folder, cancellation);
        DataTables.Observations(basis.Data, folder, cancellation);
        return [StatesTable.FileName, EstimateTables.ReproductionFileName, DataTables.ObservationsFileName];
    }

    public static void WriteRest(Advice advice, string folder) => Cores.ForEach(Rest, write => write(advice, folder));
}

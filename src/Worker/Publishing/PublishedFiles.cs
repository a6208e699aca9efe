using EpiNet.Worker.Advising;

namespace EpiNet.Worker.Publishing;

/// <summary>Writes one revision's files. The same advice gives the same bytes.</summary>
internal static class PublishedFiles
{
    private static readonly Action<Advice, string>[] Writers =
    [
        StatesTable.Write,
        Reporting.Daily.DailyReport.Write,
        EstimateTables.Reproduction,
        EstimateTables.Tiers,
        RegionsTable.Write,
        ForecastTable.Write,
        NowcastTable.Write,
        PlanTables.Measures,
        PlanTables.Schedule,
        PlanTables.Options,
        HospitalTable.Write,
        PlanTables.Links,
        PlanTables.CostCurve,
        TrafficTables.Limits,
        TrafficTables.Redesign,
        DataTables.Observations,
        DataTables.Quality,
        (advice, folder) =>
            File.WriteAllBytes(Path.Combine(folder, Recommendation.FileName), Recommendation.Of(advice).ToJson()),
    ];

    public static void Write(Advice advice, string folder)
    {
        try
        {
            Parallel.ForEach(Writers, write => write(advice, folder));
        }
        catch (AggregateException errors)
        {
            // A full disk fails several writers at once, and should read as one plain error.
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(errors.Flatten().InnerExceptions[0]);
        }
    }
}

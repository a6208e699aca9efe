using EpiNet.Pipeline.Numerics;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Publishing;

/// <summary>Writes one revision's files. The same advice gives the same bytes.</summary>
internal static class PublishedFiles
{
    /// <summary>The slowest first, so that the cores finish together.</summary>
    private static readonly (string Name, Action<Advice, string> Write)[] LongWithPlan =
    [
        (Reporting.Markup.Page.FileName, Reporting.Daily.DailyReport.Write),
        (ForecastTable.FileName, ForecastTable.Write),
        (PlanTables.LinksFileName, PlanTables.Links),
        (PlanTables.MeasuresFileName, PlanTables.Measures),
    ];

    private static readonly Action<Advice, string>[] Rest =
    [
        EstimateTables.Tiers,
        NowcastTable.Write,
        PlanTables.Schedule,
        PlanTables.Actions,
        (advice, folder) => EffectsFile.Write(folder, advice.Result.MenuFindings),
        PlanTables.Options,
        HospitalTable.Write,
        MembersTable.Write,
        SignalsTable.Write,
        PlanTables.CostCurve,
        TrafficTables.Limits,
        TrafficTables.Redesign,
        DataTables.Quality,
        (advice, folder) =>
            File.WriteAllBytes(Path.Combine(folder, PartFingerprints.FileName), advice.Basis.Parts.ToJson()),
        (advice, folder) =>
            File.WriteAllBytes(Path.Combine(folder, Recommendation.FileName), Recommendation.Of(advice).ToJson()),
    ];

    public static void Write(Advice advice, string folder) =>
        Cores.Run(
            () => WriteEstimate(advice.Basis, folder, _ => { }, CancellationToken.None),
            () => WriteRest(advice, folder, _ => { })
        );

    /// <summary>The long tables that need no plan.</summary>
    /// <param name="basis">The data and the estimate.</param>
    /// <param name="folder">Where they go.</param>
    /// <param name="written">Hears each file's name as it is complete, from any thread.</param>
    /// <param name="cancellation">Leaves the files incomplete.</param>
    public static void WriteEstimate(Basis basis, string folder, Action<string> written, CancellationToken cancellation)
    {
        (string Name, Action Write)[] tables =
        [
            (StatesTable.FileName, () => StatesTable.Write(basis, folder, cancellation)),
            (EstimateTables.ReproductionFileName, () => EstimateTables.Reproduction(basis, folder, cancellation)),
            (DataTables.ObservationsFileName, () => DataTables.Observations(basis, folder, cancellation)),
        ];

        // The plan is made meanwhile, and all that follows waits for it.
        Cores.ForEach(tables, Write, spare: 1);

        void Write((string Name, Action Write) table)
        {
            table.Write();
            written(table.Name);
        }
    }

    /// <summary>Returns the advice with its changes.</summary>
    /// <param name="advice">The advice.</param>
    /// <param name="folder">Where the files go.</param>
    /// <param name="written">Hears each long file's name as it is complete, from any thread.</param>
    public static Advice WriteRest(Advice advice, string folder, Action<string> written)
    {
        RegionsTable.Write(advice, folder);
        var compared = advice with { Changes = EditionComparison.Of(advice, folder) };
        var ofLong = LongWithPlan.Select(file => file.Write + ((_, _) => written(file.Name)));
        Cores.ForEach(ofLong.Concat(Rest), write => write(compared, folder));
        return compared;
    }
}

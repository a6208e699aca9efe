using EpiNet.Ingest;
using EpiNet.Worker.Backtesting;

namespace EpiNet.Worker.Tests.Backtesting;

/// <summary>Backtests from configuration files, inside the test's process.</summary>
internal static class Backtests
{
    public static async Task<Backtest> WeeklyAsync(string config, DateOnly from, int origins)
    {
        var (jurisdiction, files) = await Cycles.FetchAsync(config);
        using var _ = files;
        DateOnly[] dates = [.. Enumerable.Range(0, origins).Select(week => from.AddDays(7 * week))];
        return Backtest.Run(
            jurisdiction,
            new Intake(jurisdiction.Ingest, files, through: null),
            dates,
            () => { },
            default
        );
    }

    public static Pipeline.Scoring.Skill Pooled(this Backtest backtest, string model, string horizon) =>
        ScoreRow.Of(backtest).Single(row => (row.Model, row.Location, row.Horizon) == (model, null, horizon)).Skill;
}

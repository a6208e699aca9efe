using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Truth;

namespace EpiNet.Worker.Tests.Backtesting;

/// <summary>The figures of docs/accuracy.md, on real feeds.</summary>
public sealed class AccuracyTests
{
    [SkippableFact]
    public async Task Italy()
    {
        var backtest = await Backtests.WeeklyAsync(Checkout.RealData("italy/epinet.yaml"), new DateOnly(2020, 8, 1), 46);
        using var file = SourceFile.FromBytes("hhh4", await File.ReadAllBytesAsync(Checkout.RealData("italy/hhh4-forecast.csv")));

        // These three were computed independently of this scorer.
        var hhh4 = backtest.ComparedWith(HubverseFile.Read(file, backtest.Regions)).Pooled("against", "1-2");
        Assert.Equal(0.859, hhh4.Relative!.Value, 0.002);
        Assert.Equal(0.358, hhh4.Coverage50!.Value, 0.002);
        Assert.Equal(0.707, hhh4.Coverage90!.Value, 0.002);
    }
}

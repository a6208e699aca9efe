using System.Text;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;
using EpiNet.Pipeline.Settings;
using EpiNet.Worker.Backtesting;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Tests.Backtesting;

namespace EpiNet.Worker.Tests.Hubs;

/// <summary>Other models' files: which week a row is for, and which data its maker had.</summary>
public sealed class HubFileTests
{
    private const string Hubverse = "reference_date,target,target_end_date,location,output_type,output_type_id,value\n";
    private const string Older = "forecast_date,target,target_end_date,location,type,quantile,value\n";

    private static readonly DateOnly Saturday = new(2021, 2, 13);

    [Theory]
    [InlineData(Hubverse + "2021-02-13,wk inc case,2021-02-27,North,quantile,0.5,7")]
    [InlineData(
        Hubverse
            + "2021-02-20,wk inc flu hosp,2021-02-13,North,quantile,0.5,1\n2021-02-20,wk inc flu hosp,2021-02-27,North,quantile,0.5,7\n"
            + "2021-02-20,peak inc flu hosp,NA,North,quantile,0.5,9\n2021-02-20,wk inc case,2021-02-27,North,quantile,0.5,9"
    )]
    [InlineData(
        Older
            + "2021-02-15,2 wk ahead inc flu hosp,2021-02-27,North,quantile,0.500,7\n2021-02-15,2 wk ahead inc flu hosp,2021-02-27,North,point,NA,9\n"
            + "2021-02-14,2 wk ahead inc flu hosp,2021-02-27,North,quantile,0.500,8\n2021-02-15,5 day ahead inc hosp,2021-02-20,North,quantile,0.5,9"
    )]
    [InlineData(Hubverse + "2021-02-20,admitted,2021-02-27,North,quantile,0.5,7")]
    public void A_forecast_is_placed_by_its_week_and_its_data(string text)
    {
        using var file = SourceFile.FromBytes("other.csv", Encoding.UTF8.GetBytes(text));
        var terms = new HubTerms(
            Signal.Admissions,
            new HubSettings("admitted", null, ReferenceDaysAfter: 7, FirstHorizon: 0)
        );
        var forecast = Assert.Single(HubverseFile.Read(file, [new Region("North", 1000)], terms).Forecasts);
        Assert.Equal(new Target(Saturday, Horizon: 2, Region: 0), forecast.Target);
        Assert.Equal(7, forecast.Quantiles.Median);
    }

    [Fact]
    public async Task Scores_can_be_of_logarithms_and_over_a_hubs_baseline()
    {
        using var scratch = new Scratch();
        var backtest = await Backtests.WeeklyAsync(SmallOutbreak.Write(scratch, days: 70), Saturday, 1);
        var compared = backtest.Over(Median(999)).ComparedWith(Median(9999)).OnLogScale().Pooled("against", "1");

        var observed = 1 + Enumerable.Range(44, 7).Sum(day => Math.Round(40 * Math.Pow(1.06, day)));
        Assert.Equal(Math.Log(10_000 / observed), compared.Score, 1e-9);
        Assert.Equal(Math.Log(observed / 1000), compared.BaselineScore, 1e-9);

        HubverseFile Median(int cases)
        {
            var text = $"{Hubverse}2021-02-13,wk inc case,2021-02-20,North,quantile,0.5,{cases}\n";
            using var file = SourceFile.FromBytes("other.csv", Encoding.UTF8.GetBytes(text));
            return HubverseFile.Read(file, backtest.Regions);
        }
    }
}

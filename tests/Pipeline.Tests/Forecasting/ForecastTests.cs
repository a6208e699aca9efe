namespace EpiNet.Pipeline.Tests.Forecasting;

public sealed class ForecastTests
{
    [Fact]
    public void The_first_week_is_near_what_the_outbreak_goes_on_to_report()
    {
        var outbreak = Outbreak.Chain(1.15, 1.1, 0.95);
        var (forecast, later) = (Cycle.Run(outbreak.Inputs()).Forecast, (outbreak with { Days = outbreak.Days + 7 }).Reports());
        Assert.All([0, 1, 2], i => Near.Relative(later.Regions[i].Confirmed[^7..].Sum(), forecast.Regions[i][0][11], 0.08));
        Assert.All(forecast.Regions.Append(forecast.Total).SelectMany(weeks => weeks), quantiles => Assert.Equal(quantiles.Order(), quantiles));
    }

    [Fact]
    public void A_late_region_is_carried_by_the_model_and_degrades_the_advice()
    {
        var outbreak = Outbreak.Chain(1.3, 1.3);
        var inputs = outbreak.Inputs();
        inputs.Observations.Regions[1].Confirmed.AsSpan(^6).Fill(double.NaN);
        var result = Cycle.Run(inputs);
        Near.Relative(outbreak.Truth().Last.Infected[1], result.Estimate.Today.Infected[1], 0.05);
        Assert.Contains(result.Warnings, warning => warning.Degrades && warning.Text.Contains("R1", StringComparison.Ordinal));
    }

    [Fact]
    public void No_cases_anywhere_is_said_and_not_passed_off_as_an_estimate()
    {
        var result = Cycle.Run((Outbreak.Chain(1.3, 1.3) with { Seed = _ => 0 }).Inputs());
        Assert.Contains(result.Warnings, warning => warning.Text.Contains("not measured", StringComparison.Ordinal));
        Assert.Equal(0, result.Forecast.Total[0][11]);
        Assert.Equal(0, result.Plan.Cost);
    }
}

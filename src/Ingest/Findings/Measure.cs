namespace EpiNet.Ingest.Findings;

internal enum Measure
{
    Tests,
    Confirmed,
    Recovered,
    Deaths,
    HighRiskTests,
    HighRiskConfirmed,
}

internal static class MeasureNames
{
    /// <summary>As in the configuration and in <c>quality.csv</c>.</summary>
    public static string Name(this Measure measure) =>
        measure switch
        {
            Measure.HighRiskTests => "high_risk_tests",
            Measure.HighRiskConfirmed => "high_risk_confirmed",
            _ => measure.ToString().ToLowerInvariant(),
        };
}

namespace EpiNet.Pipeline.Settings;

/// <summary>How often a test is right. The paper takes both shares to be 1.</summary>
/// <param name="Sensitivity">The share of the infected who test positive.</param>
/// <param name="Specificity">The share of the others who test negative. The two add up to more than 1.</param>
internal sealed record TestAccuracy(double Sensitivity = 1, double Specificity = 1)
{
    /// <summary>The cases that one more infected person among the tested adds.</summary>
    public double Yield => Sensitivity + Specificity - 1;

    /// <summary>The cases that these tests would give if nobody were infected.</summary>
    public double FalsePositives(double tests) => (1 - Specificity) * tests;

    /// <summary>The infected among the tested (Rogan and Gladen).</summary>
    public double Infected(double cases, double tests) => Math.Clamp((cases - FalsePositives(tests)) / Yield, 0, tests);
}

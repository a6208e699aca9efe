namespace EpiNet.Pipeline.Settings;

internal enum BiasForm
{
    /// <summary>alpha = value.</summary>
    Constant,

    /// <summary>alpha = 1 + value / tests.</summary>
    Capacity,

    /// <summary>alpha = max(1, value * (population / tests) ^ exponent).</summary>
    Coverage,
}

/// <summary>Hota's alpha: how much likelier a newly infected person is to be tested than anyone else.</summary>
internal sealed record TestingBias(BiasForm Form, double Value, double Exponent = 0.5)
{
    /// <summary>Matches Italy's seroprevalence survey of June 2020.</summary>
    public static TestingBias Default { get; } = new(BiasForm.Coverage, 9);

    public double Alpha(double testsADay, double population) =>
        Form switch
        {
            BiasForm.Constant => Value,
            BiasForm.Capacity => 1 + (Value / testsADay),
            _ => Math.Max(1, Value * Math.Pow(population / testsADay, Exponent)),
        };

    /// <summary>
    /// The share of the population that one confirmed case stands for. Times the cases, it is Hota (11).
    /// </summary>
    public double SharePerCase(double casesADay, double testsADay, double population) =>
        1 / (casesADay + (Alpha(testsADay, population) * (testsADay - casesADay)));
}

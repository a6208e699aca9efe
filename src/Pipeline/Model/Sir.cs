namespace EpiNet.Pipeline.Model;

/// <summary>
/// How one region's rates, growth and reproduction number follow from each other. Transmission is the infections that
/// one infected person causes in a day. <see cref="Rates"/> has the same for a network, and <see cref="Dynamics"/> runs
/// it.
/// </summary>
internal static class Sir
{
    /// <summary>The share of today's infected who still are tomorrow.</summary>
    public static double StillInfected(double recovery) => 1 - recovery;

    /// <summary>Tomorrow's infected over today's.</summary>
    public static double Growth(double transmission, double recovery) => StillInfected(recovery) + transmission;

    public static double GrowthAt(double reproduction, double recovery) => 1 + (recovery * (reproduction - 1));

    public static double ReproductionAt(double growth, double recovery) => 1 + ((growth - 1) / recovery);

    public static double Reproduction(double transmission, double recovery) => transmission / recovery;

    public static double TransmissionAt(double reproduction, double recovery) => recovery * reproduction;

    /// <summary>The recovery rate that brings growth to a limit.</summary>
    public static double RecoveryFor(double growth, double transmission) => 1 - growth + transmission;
}

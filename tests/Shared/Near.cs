namespace EpiNet.Testing;

/// <summary>Comparisons that xunit has only with an absolute tolerance.</summary>
internal static class Near
{
    public static void Relative(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, tolerance * Math.Abs(expected));
}

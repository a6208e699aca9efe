namespace EpiNet.Worker.Writing;

/// <summary>How finely a number is published.</summary>
/// <param name="Significant">At most this many significant digits, though a whole number keeps all of its own.</param>
/// <param name="Decimals">And at most this many after the point.</param>
internal readonly record struct Digits(int Significant, int Decimals = Digits.MostDecimals)
{
    private const int MostDecimals = 21;

    private static readonly double[] PowersOfTen =
    [
        .. Enumerable.Range(0, MostDecimals + 1).Select(power => double.Exp10(power)),
    ];

    /// <summary>No estimate or interval is known better.</summary>
    public static Digits OfEstimate => new(5);

    /// <summary>Enough to compute a plan's growth again to 1e-6.</summary>
    public static Digits OfRate => new(7);

    /// <summary>For a share of some people: to a hundredth of a person at the finest.</summary>
    public static Digits OfShare(double population, int significant) =>
        new(significant, Math.Min(MostDecimals, 2 + (int)Math.Ceiling(Math.Log10(Math.Max(1, population)))));

    public double Round(double value, MidpointRounding direction = MidpointRounding.ToEven)
    {
        var decimals = 0;
        while (decimals < Decimals && Math.Abs(value) * PowersOfTen[decimals] < PowersOfTen[Significant - 1])
        {
            decimals++;
        }

        return Math.Round(value * PowersOfTen[decimals], direction) / PowersOfTen[decimals];
    }
}

using System.Runtime.CompilerServices;

namespace EpiNet.Worker.Writing;

/// <summary>How finely a number is published.</summary>
/// <param name="Significant">At most this many significant digits, though a whole number keeps all of its own.</param>
/// <param name="Decimals">And at most this many after the point.</param>
internal readonly record struct Digits(int Significant, int Decimals = Digits.MostDecimals)
{
    private const int MostDecimals = 21;
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const double DigitsInBit = 0.30103;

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

    /// <summary>Null for what is too large for that, or no number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DecimalNumber? Round(double value, MidpointRounding direction)
    {
        var size = Math.Abs(value);
        if (!(size < DecimalNumber.MostUnits))
        {
            return null;
        }

        // The binary exponent tells the decimal one to within a digit.
        var binaryExponent = (int)(BitConverter.DoubleToInt64Bits(size) >> FractionBits) - ExponentBias;
        var mostMagnitude = (int)Math.Floor((binaryExponent + 1) * DigitsInBit);
        var decimals = Math.Clamp(Significant - 1 - mostMagnitude, 0, Decimals);
        if (decimals < Decimals && size * PowersOfTen[decimals] < PowersOfTen[Significant - 1])
        {
            decimals++;
        }

        var units = value * PowersOfTen[decimals];
        var whole = direction switch
        {
            MidpointRounding.ToNegativeInfinity => Math.Floor(units),
            MidpointRounding.ToPositiveInfinity => Math.Ceiling(units),
            _ => Math.Round(units),
        };
        return new DecimalNumber((long)whole, decimals);
    }
}

namespace EpiNet.Worker.Writing;

/// <summary>A number as its decimal digits, which are quicker to write than a double's.</summary>
/// <param name="Units">The digits, with the sign.</param>
/// <param name="Decimals">How many of them stand after the point.</param>
internal readonly record struct DecimalNumber(long Units, int Decimals)
{
    /// <summary>Up to here, two decimal numbers never share a double.</summary>
    public const double MostUnits = 1e15;

    /// <summary>With more zeros than this after the point, an exponent is shorter.</summary>
    private const int MostLeadingZeros = 2;

    /// <summary>Null unless the value is whole or has at most three decimals, as counts and probabilities do.</summary>
    public static DecimalNumber? Exactly(double value)
    {
        var thousandths = Math.Round(value * 1000);
        return Math.Abs(thousandths) < MostUnits && thousandths / 1000 == value
            ? new DecimalNumber((long)thousandths, Decimals: 3)
            : null;
    }

    /// <summary>Writes it in ASCII without trailing zeros, and returns the length.</summary>
    public int Write(Span<byte> text)
    {
        if (Units < 0)
        {
            text[0] = (byte)'-';
            return 1 + new DecimalNumber(-Units, Decimals).Write(text[1..]);
        }

        var units = (ulong)Units;
        var decimals = units == 0 ? 0 : Decimals;
        for (; decimals > 0 && units % 10 == 0; decimals--)
        {
            units /= 10;
        }

        var digits = 1;
        for (var power = 10UL; power <= units; power *= 10)
        {
            digits++;
        }

        if (decimals - digits <= MostLeadingZeros)
        {
            return Write(units, Math.Max(digits, decimals + 1), decimals, text);
        }

        var length = Write(units, digits, digits - 1, text);
        text[length++] = (byte)'E';
        text[length++] = (byte)'-';
        var exponent = decimals - digits + 1;
        return length + Write((ulong)exponent, exponent < 10 ? 1 : 2, decimals: 0, text[length..]);
    }

    private static int Write(ulong units, int digits, int decimals, Span<byte> text)
    {
        var length = decimals > 0 ? digits + 1 : digits;
        var point = decimals > 0 ? digits - decimals : -1;
        for (var at = length - 1; at >= 0; at--)
        {
            if (at == point)
            {
                text[at--] = (byte)'.';
            }

            (units, var digit) = Math.DivRem(units, 10);
            text[at] = (byte)('0' + digit);
        }

        return length;
    }
}

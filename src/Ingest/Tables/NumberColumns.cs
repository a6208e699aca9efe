using System.Buffers.Text;
using EpiNet.Ingest.Formats;
using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Tables;

/// <summary>
/// Reads a table's numbers. The first one that could be read two ways has the whole file searched for its decimal mark.
/// </summary>
internal sealed class NumberColumns(Table table)
{
    /// <summary>Far above the world's population, and far below where sums overflow.</summary>
    private const double LargestCount = 1e12;

    private Evidence[]? evidence;
    private Evidence ofFile;

    [Flags]
    private enum Evidence
    {
        None = 0,
        Point = 1,
        Comma = 2,
        WholeBelowThousand = 4,
        WholeWithoutSeparator = 8,
    }

    public double? Read(int column, bool isCount)
    {
        var bytes = table.Bytes(column);
        if (bytes.IsEmpty)
        {
            return null;
        }

        if (
            !(
                IsPlain(bytes, out var value, out var decimals)
                && (decimals == 0 || table.IsStoredAsNumber(column) || IsPlainlyDecimal(decimals))
            )
        )
        {
            var text = table.Text(column);
            if (NumberText.MeansUnknown(text))
            {
                return null;
            }

            var isPercentage = !isCount && text.EndsWith('%');
            var number = NumberText.Of(isPercentage ? text[..^1].TrimEnd() : text);
            var mark = table.IsStoredAsNumber(column)
                ? DecimalMark.Point
                : table.Format.DecimalMark
                    ?? (
                        number.IsAmbiguous
                            ? Settle(column, text.Contains('.'), isCount)
                            : number.Proves ?? DecimalMark.Point
                    );
            value = double.IsNaN(number[mark])
                ? throw table.Fault(
                    column,
                    number.IsNumber ? "is not a number with the configured decimal_mark" : "is not a number"
                )
                : number[mark] / (isPercentage ? 100 : 1);
        }

        return !isCount || Math.Abs(value) <= LargestCount
            ? value
            : throw table.Fault(column, "is too large for a count of people");
    }

    /// <summary>Digits with at most a sign and one point: nearly every cell.</summary>
    private static bool IsPlain(ReadOnlySpan<byte> bytes, out double value, out int decimals)
    {
        if (Utf8Parser.TryParse(bytes, out long whole, out var used) && used == bytes.Length)
        {
            value = whole;
            decimals = 0;
            return true;
        }

        value = 0;
        decimals = bytes.Length - used - 1;
        return used > 0
            && decimals > 0
            && bytes[used] == '.'
            && !bytes[(used + 1)..].ContainsAnyExceptInRange((byte)'0', (byte)'9')
            && Utf8Parser.TryParse(bytes, out value, out _);
    }

    private bool IsPlainlyDecimal(int decimals) => decimals != 3 && table.Format.DecimalMark != DecimalMark.Comma;

    private DecimalMark Settle(int column, bool hasPoint, bool isCount)
    {
        evidence ??= Search();
        var own = evidence[column];
        var asDecimal = hasPoint ? DecimalMark.Point : DecimalMark.Comma;
        var asThousands = hasPoint ? DecimalMark.Comma : DecimalMark.Point;
        var bySeparator = table.Separator switch
        {
            ',' => DecimalMark.Point,
            ';' => DecimalMark.Comma,
            _ => (DecimalMark?)null,
        };
        var settled =
            (own & (Evidence.Point | Evidence.Comma)) != Evidence.None ? Proved(own)
            : !isCount ? (!hasPoint && (Proved(ofFile) ?? bySeparator) == DecimalMark.Point ? asThousands : asDecimal)
            : (Proved(ofFile) ?? bySeparator) == asThousands ? asThousands
            // Counts are whole. A column whose small numbers have no decimals, and whose large ones all have a
            // separator, is grouped.
            : own == Evidence.WholeBelowThousand ? asThousands
            : (DecimalMark?)null;
        return settled
            ?? throw table.Fault(
                column,
                "could hold a decimal mark or a thousands separator. Set decimal_mark to point or comma"
            );
    }

    private static DecimalMark? Proved(Evidence found) =>
        (found & (Evidence.Point | Evidence.Comma)) switch
        {
            Evidence.Point => DecimalMark.Point,
            Evidence.Comma => DecimalMark.Comma,
            _ => null,
        };

    private static Evidence Shown(ReadOnlySpan<byte> cell) =>
        IsPlain(cell, out _, out var decimals) && decimals != 3
            ? (
                decimals > 0 ? Evidence.Point
                : cell.Length > 3 ? Evidence.WholeWithoutSeparator
                : Evidence.WholeBelowThousand
            )
        : !cell.ContainsAny(".,"u8) ? Evidence.None
        : NumberText.Of(TextEncodings.Decode(cell)).Proves switch
        {
            DecimalMark.Point => Evidence.Point,
            DecimalMark.Comma => Evidence.Comma,
            _ => Evidence.None,
        };

    private Evidence[] Search()
    {
        var found = new Evidence[table.Headers.Count];
        using var pass = table.Again();
        var named = found.Length - pass.Headers.Reverse().TakeWhile(header => header == "").Count();
        while (pass.Next())
        {
            for (var column = 0; column < named; column++)
            {
                var bytes = pass.Bytes(column);
                if (bytes.IsEmpty || pass.IsStoredAsNumber(column) || !char.IsAsciiDigit((char)bytes[^1]))
                {
                    continue;
                }

                found[column] |= Shown(bytes.TrimStart((byte)'-'));
            }
        }

        ofFile = found.Aggregate((all, next) => all | next);
        return found;
    }
}

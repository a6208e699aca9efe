namespace EpiNet.Ingest.Tables;

/// <summary>
/// A count of people varies at least as a Poisson count does. So the roughness of a rising series shows whether its
/// values are the counts, or their rises.
/// </summary>
internal sealed class CountNoise
{
    private const int Fewest = 10;

    /// <summary>Of a third difference over that of its terms: 1 + 9 + 9 + 1.</summary>
    private const double ValuesVariance = 20;

    /// <summary>The same, as a second difference of the rises: 1 + 4 + 1.</summary>
    private const double RisesVariance = 6;

    private double overValues;
    private double overRises;
    private int count;

    /// <summary>Too smooth for the values to be counts, and rough enough for their rises to be.</summary>
    public bool FitsRises => count >= Fewest && overValues / count < 0.25 && overRises / count > 0.4;

    /// <summary>Just as rough as counts of this size, and far rougher than counts of the size of the rises.</summary>
    public bool FitsValues => count >= Fewest && overValues / count is > 0.4 and < 3 && overRises / count > 7;

    public void Add(ReadOnlySpan<double> values)
    {
        var (a, b, c) = (double.NaN, double.NaN, double.NaN);
        foreach (var d in values)
        {
            if (double.IsNaN(d))
            {
                continue;
            }

            // Rounding alone makes smaller rises rough.
            var rise = (d - a) / 3;
            if (rise >= 3 && a >= 0 && double.IsInteger(d))
            {
                var roughness = Math.Pow(d - (3 * c) + (3 * b) - a, 2);
                overValues += roughness / (ValuesVariance * (a + d) / 2);
                overRises += roughness / (RisesVariance * rise);
                count++;
            }

            (a, b, c) = (b, c, d);
        }
    }
}
